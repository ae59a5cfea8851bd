// What Gemini's APIs have in common.
import type { Refusal } from '../api.ts'
import type { Json } from '../loose-json.ts'

const STATUSES: Readonly<Record<number, string>> = {
  401: 'UNAUTHENTICATED',
  403: 'PERMISSION_DENIED',
  404: 'NOT_FOUND',
  408: 'DEADLINE_EXCEEDED',
  409: 'ABORTED',
  429: 'RESOURCE_EXHAUSTED',
  499: 'CANCELLED',
  501: 'UNIMPLEMENTED',
  503: 'UNAVAILABLE',
  504: 'DEADLINE_EXCEEDED',
  529: 'UNAVAILABLE',
}

export function errorBody({ status, message, code, retryAfter }: Refusal): Json {
  const name = code ?? STATUSES[status] ?? (status < 500 ? 'INVALID_ARGUMENT' : 'INTERNAL')
  const details =
    retryAfter === undefined
      ? undefined
      : [
          {
            '@type': 'type.googleapis.com/google.rpc.RetryInfo',
            retryDelay: `${retryAfter / 1000}s`,
          },
        ]
  return { error: { code: status, message, status: name, details } }
}

/** The path ends in `/model:method`. */
export function targetOf(url: string): { model: string; method: string } {
  const [, model = '', method = ''] = /([^/]*):(\w+)\/?$/.exec(new URL(url).pathname) ?? []
  return { model, method }
}

/** Google takes each field in camel case or in snake case, and its own examples use both. */
export function field(holder: Json, name: string): unknown {
  return holder[name] ?? holder[name.replace(/[A-Z]/g, (letter) => `_${letter.toLowerCase()}`)]
}
