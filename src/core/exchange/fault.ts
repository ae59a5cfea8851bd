import { describeValue } from '../base/errors.ts'
import { invalidOption } from '../base/option-check.ts'
import { web } from '../base/platform.ts'
import { FAULT } from '../base/symbols.ts'
import type { Any } from '../base/types.ts'
import { editableError } from '../http/editable-copy.ts'
import { HttpResponse } from '../http/http-response.ts'
import type { FaultKind, Verdict } from './network.ts'

const KINDS: readonly FaultKind[] = ['refused', 'reset', 'timeout', 'dns', 'truncated']

/** What arrives of a truncated response: half of the body that its head announces. */
export const TRUNCATED_BODY = '{"truncated":"th'
export const TRUNCATED_HEADERS = { 'content-type': 'application/json', 'content-length': '32' }

/**
 * Return it from a resolver to fail the request with the client's own error for that fault.
 * @example
 * http.get('/user', () => fault('reset'))
 */
export function fault(kind: FaultKind): HttpResponse<Any> {
  if (!KINDS.includes(kind)) {
    throw invalidOption(
      `fault() takes one of ${KINDS.map(describeValue).join(', ')}, but got ${describeValue(kind)}.`,
    )
  }
  // The response brings its verdict with it, so that any copy of standin can carry it out.
  const verdictFor = (method: string): Verdict => verdictOf(kind, method)
  return Object.assign(editableError(), { [FAULT]: verdictFor }) as Response as HttpResponse<Any>
}

function verdictOf(kind: FaultKind, method: string): Verdict {
  if (kind !== 'truncated') return { type: 'fail', fault: kind }
  // With no body to cut, or no streams as in React Native, only the head can be lost.
  if (method === 'HEAD' || !('body' in web.Response.prototype)) {
    return { type: 'fail', fault: 'reset' }
  }
  const response = truncatedResponse(new TypeError('Failed to fetch'))
  return { type: 'respond', response, fault: kind }
}

/** Fails a body's stream because a mock asked for that, so transports print nothing about it. */
export function deliberateCut(message: string): Error {
  return Object.defineProperty(new TypeError(message), FAULT, { value: true })
}

export function isDeliberateCut(error: unknown): boolean {
  return FAULT in Object(error)
}

/** A response whose body begins, and then fails with `error`. */
export function truncatedResponse(error: Error): Response {
  let hasBegun = false
  const body = new web.ReadableStream<Uint8Array>(
    {
      pull(controller): void {
        if (hasBegun) return controller.error(error)
        hasBegun = true
        controller.enqueue(Uint8Array.from(TRUNCATED_BODY, (letter) => letter.charCodeAt(0)))
      },
    },
    // An error discards what is queued, so it waits until the first part has been read.
    { highWaterMark: 0 },
  )
  return new HttpResponse(body, { headers: TRUNCATED_HEADERS })
}
