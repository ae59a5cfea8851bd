import { web } from '../../core/base/platform.ts'
import type { IncomingRequest } from '../../core/exchange/incoming-request.ts'
import { byteLengthOf, toBodyInit } from '../../core/http/body.ts'
import { splitUrl } from '../../core/http/url.ts'
import type { Redirect } from '../redirect.ts'
import { isDocument, snapshotOf, withoutHeaders, type XhrBody, type XhrSetup } from './xhr-setup.ts'

/** One request of an XHR: what `send()` started, or where a redirect led. */
export class XhrCall implements IncomingRequest {
  readonly method: string
  readonly url: string
  readonly credentials: RequestCredentials
  readonly setup: XhrSetup
  readonly body: XhrBody
  readonly signal: AbortSignal
  /** A request follows its signal only for as long as something holds on to it. */
  readonly #handedOut: Request[] = []

  constructor(
    setup: XhrSetup,
    body: XhrBody,
    credentials: RequestCredentials,
    signal: AbortSignal,
  ) {
    this.setup = setup
    this.method = setup.method
    this.url = setup.url
    this.body = this.method === 'GET' || this.method === 'HEAD' ? null : snapshotOf(body)
    this.credentials = credentials
    this.signal = signal
  }

  header(name: string): string | null {
    return new web.Headers(this.setup.headers).get(name)
  }

  createRequest(): Request {
    const { method, url, credentials, body } = this
    const headers = new web.Headers(this.setup.headers)
    if (isDocument(body) && !headers.has('content-type')) {
      const type = body.contentType === 'text/html' ? 'text/html' : 'application/xml'
      headers.set('content-type', `${type};charset=UTF-8`)
    }
    const content = isDocument(body) ? markupOf(body) : toBodyInit(body)
    const init = { method, headers, credentials, body: content }
    const signal = this.signal
    let request: Request
    try {
      request = new web.Request(url, { ...init, signal })
    } catch {
      // Node's `Request` refuses the signal of a DOM emulator.
      request = Object.defineProperty(new web.Request(url, init), 'signal', {
        value: signal,
        configurable: true,
      })
    }
    this.#handedOut.push(request)
    return request
  }

  /** The size of the body on the wire. A form has to be encoded to know it. */
  async measure(): Promise<number> {
    const body = toBodyInit(this.body as BodyInit)
    if (typeof body === 'string') return byteLengthOf(body)
    if (ArrayBuffer.isView(body)) return body.byteLength
    if (body && 'slice' in body && 'size' in body) return body.size
    return (await this.createRequest().arrayBuffer()).byteLength
  }

  follow({ url, method, droppedHeaders }: Redirect): XhrCall {
    const headers = withoutHeaders(this.setup.headers, droppedHeaders)
    const setup = { method, url: splitUrl(url).href, headers, rest: [] as const }
    return new XhrCall(setup, this.body, this.credentials, this.signal)
  }
}

export function markupOf(document: Document): string {
  if (document.contentType !== 'text/html') return new XMLSerializer().serializeToString(document)
  const doctype = document.doctype ? `<!DOCTYPE ${document.doctype.name}>` : ''
  return doctype + (document.documentElement?.outerHTML ?? '')
}
