import type { Caller } from '../caller.ts'
import { createUploadCopy, DirectRequest } from '../direct-request.ts'
import { ParsedRequest } from '../parsed-request.ts'
import { fromRecord, toLines, type HeaderLines } from '../raw-headers.ts'
import { wrapMethod } from '../wrap-method.ts'
import type { ResponseHeaders, UndiciRequest } from './messages.ts'

/** Shows the mocks a request that undici sends to the real server by itself. */
export class DirectUndiciRequest {
  readonly #url: string
  readonly #watcher: DirectRequest
  readonly #upload: ReturnType<typeof createUploadCopy> | undefined

  constructor(request: UndiciRequest, url: string, caller: Caller, stop: (error: Error) => void) {
    const upload = request.body ? createUploadCopy() : undefined
    const parts = {
      method: request.method,
      url,
      lines: linesOf(request.headers),
      body: upload?.body,
    }
    const watcher = new DirectRequest(caller.ask(new ParsedRequest(parts)), stop)
    // Only recent versions publish the bodies. If these methods go, the journal goes without.
    listenTo(request, ['onBodySent'], (chunk) => upload?.write(chunk))
    listenTo(request, ['onRequestSent'], () => upload?.end())
    listenTo(request, ['onData', 'onResponseData'], (chunk) => watcher.write(chunk))
    this.#url = url
    this.#watcher = watcher
    this.#upload = upload
  }

  onHeaders({ statusCode: status, statusText, headers }: ResponseHeaders['response']): void {
    if (status < 200) return
    this.#watcher.head({ url: this.#url, status, statusText, lines: linesOf(headers) })
  }

  finish(isComplete: boolean): void {
    this.#upload?.fail()
    if (isComplete) this.#watcher.end()
    else this.#watcher.fail()
  }
}

function listenTo(request: object, methods: string[], listener: (chunk: Uint8Array) => void): void {
  const name = methods.find((method) => method in request)
  if (!name) return
  wrapMethod(request, name, (original, chunk: Uint8Array) => (listener(chunk), original(chunk)))
}

function linesOf(headers: unknown): HeaderLines {
  if (!Array.isArray(headers)) return fromRecord(Object(headers))
  const text = (item: unknown): unknown =>
    ArrayBuffer.isView(item) ? (item as Buffer).toString('latin1') : item
  // A value may be a list, for a header that is repeated.
  return toLines(headers.map(text) as string[]).flatMap(([name, value]) =>
    fromRecord({ [name]: value }),
  )
}
