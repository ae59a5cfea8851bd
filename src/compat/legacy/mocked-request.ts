import { brand } from '../../core/base/brand.ts'
import { ORIGINAL } from '../../core/base/symbols.ts'
import type { Any } from '../../core/base/types.ts'
import { createRequestId } from '../../core/exchange/exchange.ts'
import type { DefaultBodyType } from '../../core/http/body-types.ts'
import { parseCookieHeader } from '../../core/http/cookie-header.ts'
import { createHeaders, extendHeaders, type HeaderRecord, type LegacyHeaders } from './headers.ts'
import { contentOf, parseContent, type RequestContent } from './request-content.ts'
import { defaultResponse, type MockedResponse } from './response.ts'

export type RequestCache = Request['cache']
export type RequestDestination = Request['destination']
export type RequestMode = Request['mode']
export type RequestPriority = 'high' | 'low' | 'auto'
export type RequestRedirect = Request['redirect']
export type RequestReferrerPolicy = Request['referrerPolicy']

export interface Original {
  /** As the client sent it. React Native's `URL` changes the text that it is given. */
  readonly href: string
  readonly headers: Headers
  content: RequestContent
  /** The GraphQL operation, once a handler has looked for one. */
  operation?: unknown
}

export interface MockedRequestInit {
  id?: string
  method?: string
  headers?: Headers | HeaderRecord
  body?: ArrayBuffer
  cookies?: Record<string, string>
  cache?: RequestCache
  credentials?: RequestCredentials
  destination?: RequestDestination
  integrity?: string
  keepalive?: boolean
  mode?: RequestMode
  priority?: RequestPriority
  redirect?: RequestRedirect
  referrer?: string
  referrerPolicy?: RequestReferrerPolicy
  /** @internal */
  [ORIGINAL]?: Original
}

/** The `req` of msw 1. */
export class MockedRequest<RequestBody extends DefaultBodyType = DefaultBodyType> {
  static {
    brand(this, 'MockedRequest')
  }

  id: string
  readonly url: URL
  readonly method: string
  readonly headers: LegacyHeaders
  readonly cookies: Record<string, string>
  readonly cache: RequestCache
  readonly credentials: RequestCredentials
  readonly destination: RequestDestination
  readonly integrity: string
  readonly keepalive: boolean
  readonly mode: RequestMode
  readonly priority: RequestPriority
  readonly redirect: RequestRedirect
  readonly referrer: string
  readonly referrerPolicy: RequestReferrerPolicy
  readonly #original: Original
  #bodyUsed = false

  constructor(url: URL, init: MockedRequestInit = {}) {
    this.#original = init[ORIGINAL] ?? {
      href: url.href,
      headers: createHeaders(init.headers),
      content: contentOf(init.body),
    }
    this.id = init.id ?? createRequestId()
    this.url = url
    this.method = init.method ?? 'GET'
    this.headers = extendHeaders(this.#original.headers)
    this.cookies = { ...parseCookieHeader(this.headers.get('cookie') ?? ''), ...init.cookies }
    this.cache = init.cache ?? 'default'
    this.credentials = init.credentials ?? 'same-origin'
    this.destination = init.destination ?? ''
    this.integrity = init.integrity ?? ''
    this.keepalive = init.keepalive ?? false
    this.mode = init.mode ?? 'cors'
    this.priority = init.priority ?? 'auto'
    this.redirect = init.redirect ?? 'follow'
    this.referrer = init.referrer ?? ''
    this.referrerPolicy = init.referrerPolicy || 'no-referrer'
  }

  /** @internal */
  get [ORIGINAL](): Original {
    return this.#original
  }

  /** Parsed JSON or a form's fields, as the content type says, or else the text. */
  get body(): RequestBody {
    const body = parseContent(this.#original.content, this.headers.get('content-type'))
    return (body === '' && this.method.toUpperCase() === 'GET' ? undefined : body) as RequestBody
  }

  /** Whether a method below has read the body. It can be read again all the same. */
  get bodyUsed(): boolean {
    return this.#bodyUsed
  }

  async text(): Promise<string> {
    this.#bodyUsed = true
    return this.#original.content.text()
  }

  async json<Body = Any>(): Promise<Body> {
    return JSON.parse(await this.text())
  }

  arrayBuffer(): Promise<ArrayBuffer> {
    this.#bodyUsed = true
    return this.#original.content.arrayBuffer()
  }

  clone(): MockedRequest<RequestBody> {
    return new MockedRequest(this.url, initOf(this))
  }

  /** Return it from a resolver to send the request to the real network. */
  passthrough<BodyType extends DefaultBodyType = null>(): MockedResponse<BodyType> {
    return { ...defaultResponse, headers: createHeaders(), passthrough: true }
  }
}

/** The init for another view of the same request, with its headers and body. */
export function initOf(request: MockedRequest): MockedRequestInit {
  return { ...(request as Omit<MockedRequest, 'body'>), [ORIGINAL]: request[ORIGINAL] }
}
