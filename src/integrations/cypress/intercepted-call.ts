import { parseBody } from '../../core/http/parsed-body.ts'
import type { JournalEntry } from '../../core/journal/journal-entry.ts'

/** One request, with its bodies parsed. */
export interface InterceptedCall<RequestBody = unknown, ResponseBody = unknown> {
  readonly id: string
  readonly request: { method: string; url: URL; headers: Headers; body: RequestBody }
  /** Undefined until it is complete, and after a network error. */
  response: { status: number; statusText: string; headers: Headers; body: ResponseBody } | undefined
  /** Whether it has been answered, and its bodies have been read. */
  complete: boolean
}

const calls = new WeakMap<JournalEntry, InterceptedCall>()
const completions = new WeakMap<JournalEntry, Promise<InterceptedCall>>()

/** As it stands. Cypress retries an assertion only on what it can have without waiting. */
export function callOf(entry: JournalEntry): InterceptedCall {
  let call = calls.get(entry)
  if (!call) {
    const { method, url, headers } = entry.request
    const request = { method, url: new URL(url), headers, body: undefined }
    calls.set(entry, (call = { id: entry.id, request, response: undefined, complete: false }))
  }
  return call
}

/** Reads the bodies of an entry that has been answered into its call. */
export function completeCall(entry: JournalEntry): Promise<InterceptedCall> {
  if (!completions.has(entry)) completions.set(entry, readInto(callOf(entry), entry))
  return completions.get(entry)!
}

async function readInto(call: InterceptedCall, entry: JournalEntry): Promise<InterceptedCall> {
  call.request.body = await bodyOf(entry.request)
  if (entry.response) {
    const { status, statusText, headers } = entry.response
    call.response = { status, statusText, headers, body: await bodyOf(entry.response) }
  }
  call.complete = true
  return call
}

/** Undefined for a body that does not end, broke off or was too large to keep. */
async function bodyOf(message: Request | Response): Promise<unknown> {
  if (message.headers.get('content-type')?.includes('event-stream')) return undefined
  return parseBody(message).then(
    ({ value }) => value,
    () => undefined,
  )
}
