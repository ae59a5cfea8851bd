import { StandinError } from '../../../core/base/errors.ts'
import { web } from '../../../core/base/platform.ts'
import { byteLengthOf } from '../../../core/http/body.ts'
import { discardBody, withBody } from '../../../core/http/response-copy.ts'
import { sourceOf } from '../../../core/http/response-source.ts'
import { allowsBody } from '../../../core/http/status-text.ts'
import { splitUrl } from '../../../core/http/url.ts'
import { isRedirectStatus } from '../../redirect.ts'
import { builtin } from '../builtins.ts'
import { undiciError } from '../faults/errors.ts'
import { reportBrokenResponse } from '../mocked-message.ts'
import { isMarked, markAsFetched } from './fetched-mark.ts'
import type { PlainCall } from './plain-call.ts'

/** Whether `fetch` would hand this response to its caller as it is, with no step of its own. */
export function isPlainResponse(response: Response): boolean {
  const { status, statusText, headers } = response
  // `fetch` retries a 421, and fails on a 407.
  if (status < 200 || status > 599 || status === 407 || status === 421) return false
  if (isRedirectStatus(status) || /[^ -~]/.test(statusText)) return false
  if (headers.has('content-encoding') || headers.has('transfer-encoding')) return false
  if (!(response instanceof web.Response)) return false
  const declared = headers.get('content-length')
  if (declared === null) return true
  const body = sourceOf(response)?.body
  if (body === undefined) return false
  return declared === String(typeof body === 'string' ? byteLengthOf(body) : (body?.length ?? 0))
}

/** Makes a plain response look as one from the network does. */
export function toFetchedResponse(mocked: Response, call: PlainCall): Response {
  return markAsFetched(
    withDeliveredBody(mocked, call),
    call.url.includes('#') ? splitUrl(call.url).href : call.url,
  )
}

function withDeliveredBody(response: Response, call: PlainCall): Response {
  if (!allowsBody(response.status)) return withBody(response, null)
  if (call.method === 'HEAD') {
    discardBody(response)
    return withBody(response, null)
  }
  const whole = sourceOf(response)?.body
  if (whole && !call.signal) return isMarked(response) ? withBody(response, whole) : response
  const reader = whole || !response.body ? readerOf(whole ?? '') : response.body.getReader()
  return withBody(response, asNetworkBody(reader, call))
}

interface BodyReader {
  read(): Promise<{ done: true; value?: unknown } | { done: false; value: Uint8Array | string }>
  cancel(reason: unknown): Promise<void>
}

/** Reading a whole body through its stream would take several times as long. */
function readerOf(whole: Uint8Array | string): BodyReader {
  let reads = 0
  return {
    read: async () => (reads++ === 0 ? { done: false, value: whole } : { done: true }),
    async cancel(): Promise<void> {},
  }
}

/** A byte stream, which fails when the caller aborts or the handler's stream does. */
function asNetworkBody(reader: BodyReader, call: PlainCall): ReadableStream<Uint8Array> {
  let stopListening: (() => void) | undefined
  return new web.ReadableStream({
    type: 'bytes',
    start(controller): void {
      const { signal } = call
      if (!signal) return
      const abort = (): void => {
        // Read through `call`, which keeps the handler's request alive, and so its signal working.
        controller.error(call.signal!.reason)
        reader.cancel(signal.reason).catch(() => {})
      }
      stopListening = onAbortWhileAlive(signal, controller, abort)
    },
    async pull(controller): Promise<void> {
      for (;;) {
        const { done, value } = await reader.read().catch((error: unknown) => {
          stopListening?.()
          throw brokenOff(call, error)
        })
        if (call.signal?.aborted) return
        if (done) {
          stopListening?.()
          controller.close()
          return controller.byobRequest?.respond(0)
        }
        // A byte stream takes its chunk's memory away, and the handler may still need that.
        const bytes = new web.Uint8Array(
          typeof value === 'string' ? builtin('buffer').Buffer.from(value) : value,
        )
        if (bytes.length > 0) return controller.enqueue(bytes)
      }
    },
    cancel(reason): void {
      stopListening?.()
      reader.cancel(reason).catch(() => {})
    },
  })
}

const abortsByOwner = new WeakMap<object, () => void>()
const unread = new FinalizationRegistry<() => void>((stopListening) => stopListening())

/** A signal that outlives many calls must not keep the bodies that nobody read. */
function onAbortWhileAlive(signal: AbortSignal, owner: object, abort: () => void): () => void {
  abortsByOwner.set(owner, abort)
  const stop = listenWeakly(signal, new WeakRef(abort))
  unread.register(owner, stop)
  return stop
}

function listenWeakly(signal: AbortSignal, abort: WeakRef<() => void>): () => void {
  const listener = (): void => abort.deref()?.()
  signal.addEventListener('abort', listener)
  return () => signal.removeEventListener('abort', listener)
}

function brokenOff(call: PlainCall, error: unknown): unknown {
  // standin's own errors, such as that of a reset, tell a test more than the client's would.
  if (error instanceof StandinError) return error
  reportBrokenResponse(call, error)
  return new TypeError('terminated', { cause: undiciError('truncated', call.url) })
}
