import { BODY_READERS } from '../../core/http/rereadable.ts'
import { discardBody } from '../../core/http/response-copy.ts'
import { setResponseFields } from '../../core/http/response-fields.ts'
import { allowsBody } from '../../core/http/status-text.ts'
import { splitUrl } from '../../core/http/url.ts'
import { decodeBody } from '../content-encoding.ts'
import type { FetchCall } from '../fetch/fetch-call.ts'
import { isRedirectStatus } from '../redirect.ts'
import { asSeenFromPage, isCrossOrigin } from './cross-origin.ts'

/** Whether the browser fails this call before any server hears of it. */
export function breaksItsMode(call: FetchCall): boolean {
  const { mode, redirect } = call
  return (
    isCrossOrigin(call.url) &&
    (mode === 'same-origin' || (mode === 'no-cors' && redirect !== 'follow'))
  )
}

/** Makes a handler's response into the one that the page's `fetch` would give for it. */
export async function toPageResponse(
  mocked: Response,
  call: FetchCall,
  redirected: boolean,
): Promise<Response> {
  const { href: url } = splitUrl(call.url)
  const { status, statusText, headers } = mocked
  const isManual = call.redirect === 'manual' && isRedirectStatus(status)
  const hasContent = !isManual && call.method !== 'HEAD' && allowsBody(status)
  if (!hasContent) discardBody(mocked)
  let content: ReadableStream<Uint8Array> | null = hasContent ? mocked.body : null
  content &&= decodeBody(content, headers.get('content-encoding'))

  const ok = status >= 200 && status < 300
  const type = mocked.type === 'default' ? 'basic' : mocked.type
  if (call.integrity) {
    if (isManual) throw new TypeError('Failed to fetch')
    content = await withIntegrity(content, call.integrity)
  }
  if (isManual) return setResponseFields(Response.error(), { type: 'opaqueredirect', url })

  // The constructor hides Set-Cookie, as the browser does. Its status is the one that `caches` sees,
  // but it takes only some statuses, and none that forbids a body.
  const init = { headers, status: allowsBody(status) && status < 600 ? status : 200 }
  const response = new Response(networkStream(content, call), init)
  setResponseFields(response, { status, statusText, ok, type, url, redirected })
  const seen = asSeenFromPage(response, call)
  return seen.type === 'opaque' ? seen : guarded(seen, call.signal)
}

/** A byte stream that fails with the caller's abort, or with the error of a broken connection. */
function networkStream(source: ReadableStream<Uint8Array> | null, call: FetchCall): ReadableStream {
  const reader = source?.getReader()
  const listening = new AbortController()
  const cancel = async (reason: unknown): Promise<void> => {
    listening.abort()
    reader?.cancel(reason).catch(() => {})
  }
  return new ReadableStream({
    // Where a script cannot make byte streams, as in Safari, `fetch` gives none either.
    type: ('ReadableByteStreamController' in globalThis ? 'bytes' : undefined) as 'bytes',
    start(controller): void {
      // Read through `call`, which keeps the handler's request alive, and so its signal working.
      const abort = (): void => {
        controller.error(call.signal!.reason)
        void cancel(call.signal!.reason)
      }
      call.signal?.addEventListener('abort', abort, { signal: listening.signal })
    },
    async pull(controller): Promise<void> {
      try {
        let chunk: Uint8Array | undefined
        do chunk = (await reader?.read())?.value
        while (chunk?.length === 0)
        // A copy, because a byte stream takes the buffer away from whoever else has it.
        if (chunk) return controller.enqueue(Uint8Array.prototype.slice.call(chunk))
        listening.abort()
        controller.close()
        controller.byobRequest?.respond(0)
      } catch (cause) {
        void cancel(cause)
        throw new TypeError('network error', { cause })
      }
    },
    cancel,
  })
}

/** The browser does the check, on a copy in memory. `crypto.subtle` would need HTTPS. */
async function withIntegrity(
  content: ReadableStream<Uint8Array> | null,
  integrity: string,
): Promise<ReadableStream<Uint8Array> | null> {
  const url = URL.createObjectURL(await new Response(content).blob())
  return (await fetch(url, { integrity }).finally(() => URL.revokeObjectURL(url))).body
}

/** Adds what no constructor can: headers that refuse changes, and reads that fail with an abort's reason. */
function guarded(response: Response, signal: AbortSignal | undefined): Response {
  const fixed = Response.error().headers
  const { clone } = response
  const define = (target: object, name: string, value: unknown): unknown =>
    Object.defineProperty(target, name, { value, configurable: true, writable: true })

  for (const name of ['append', 'delete', 'set'] as const) {
    define(response.headers, name, fixed[name].bind(fixed))
  }
  for (const name of signal ? BODY_READERS.filter((it) => it in response) : []) {
    const read: () => Promise<unknown> = response[name].bind(response)
    define(response, name, () => {
      const wasUsable = !response.bodyUsed && !response.body?.locked
      if (wasUsable && signal?.aborted) return Promise.reject(signal.reason)
      return read().catch((error) =>
        Promise.reject(wasUsable && signal?.aborted ? signal.reason : error),
      )
    })
  }
  define(response, 'clone', () => guarded(clone.call(response), signal))
  return response
}
