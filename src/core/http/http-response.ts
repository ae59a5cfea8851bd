import { brand } from '../base/brand.ts'
import { describeValue } from '../base/errors.ts'
import { warn } from '../base/log.ts'
import { invalidOption, nearestName, unknownOption } from '../base/option-check.ts'
import { web } from '../base/platform.ts'
import { SOURCE } from '../base/symbols.ts'
import type { Any, NotInferred } from '../base/types.ts'
import type { DefaultBodyType, JsonBodyType } from './body-types.ts'
import { byteLengthOf, tagOf, toBodyInit, wholeBodyOf } from './body.ts'
import { unguardHeaders } from './headers.ts'
import { setResponseFields } from './response-fields.ts'
import { linesIn, type ResponseSource, type Trailers } from './response-source.ts'
import { allowsBody, statusTextOf } from './status-text.ts'

export interface HttpResponseInit extends ResponseInit {
  /** The response's `type`, such as `'cors'`. */
  type?: ResponseType
}

/** A separate type, because `HttpResponseInit` has to be exactly msw's. */
interface InitWithTrailers extends HttpResponseInit {
  /** Sent after the body, to the Node clients that can read them. */
  trailers?: Trailers
}

declare const bodyType: unique symbol

/** A standard `Response`, which says nothing about the type of its body. */
export type UntypedResponse = Response & { [bodyType]?: never }

/** @deprecated Use `HttpResponse`. */
export type StrictResponse<BodyType extends DefaultBodyType> = HttpResponse<BodyType>

const INIT_KEYS: readonly string[] = ['status', 'statusText', 'headers', 'type', 'trailers']

// A runtime without `Response` must still be able to import this module.
const BaseResponse: typeof Response = web.Response ?? Object

/**
 * A `Response` with a typed body, shorthands, and a `Set-Cookie` that works in browsers too.
 * @example
 * HttpResponse.json({ name: 'Ada' })
 * new HttpResponse(null, { status: 404 })
 */
export class HttpResponse<BodyType extends DefaultBodyType = DefaultBodyType> extends BaseResponse {
  static {
    brand(this, 'HttpResponse')
  }

  declare readonly [bodyType]: BodyType
  readonly #source: ResponseSource

  constructor(body?: NotInferred<BodyType> | null, init?: InitWithTrailers) {
    if (init) checkInit(init)
    if (typeof body === 'object') warnIfNoBody(body)
    const status = init?.status || 200
    const content = allowsBody(status) ? ((body ?? null) as BodyInit | null) : null
    const isStandardStatus = status >= 200 && status <= 599
    super(toBodyInit(content), {
      status: isStandardStatus ? status : 200,
      statusText: init?.statusText || statusTextOf(status),
      headers: init?.headers,
    })
    this.#source = {
      body: wholeBodyOf(content),
      trailers: init?.trailers,
      headerLines: linesIn(init?.headers),
      taken: false,
    }

    if (!isStandardStatus) setResponseFields(this, { status, ok: false })
    if (init?.type) setResponseFields(this, { type: init.type })
    if (dropsSetCookie()) {
      const accepted = this.headers
      unguardHeaders(this, init?.headers ?? [])
      const contentType = accepted.get('content-type')
      if (contentType) this.headers.set('content-type', contentType)
      setResponseFields(this, {})
    }
  }

  /** @internal */
  get [SOURCE](): ResponseSource {
    return this.#source
  }

  /** A network error: the client's request fails and no response arrives. */
  static override error(): HttpResponse<Any> {
    // node-fetch 2, which may have replaced the global class, has no `error()`.
    const response = BaseResponse.error?.() ?? new HttpResponse(null, { type: 'error' })
    return response as HttpResponse<Any>
  }

  /** Unlike `Response.redirect`, it takes a relative URL, which resolves against the request's. */
  static override redirect(url: string | URL, status: number = 302): HttpResponse<Any> {
    if (![301, 302, 303, 307, 308].includes(status)) {
      throw new RangeError(`A redirect's status is 301, 302, 303, 307 or 308, not ${status}.`)
    }
    const location = String(url).replace(/[^!-~]+/g, encodeURI)
    return new HttpResponse(null, { status, headers: { location } })
  }

  /**
   * A response with a JSON body.
   * @example
   * HttpResponse.json({ name: 'Ada' }, { status: 201 })
   */
  static override json<BodyType extends JsonBodyType>(
    body?: NotInferred<BodyType> | null,
    init?: InitWithTrailers,
  ): HttpResponse<BodyType> {
    if (tagOf(body) === 'Promise') warnIfNoBody(body)
    const text: string | undefined = JSON.stringify(body)
    return withContent(text, init, 'application/json', byteLengthOf(text ?? ''))
  }

  /** A response with a `text/plain` body. */
  static text<BodyType extends string>(
    body?: NotInferred<BodyType> | null,
    init?: InitWithTrailers,
  ): HttpResponse<BodyType> {
    return withContent(body, init, 'text/plain', byteLengthOf(String(body ?? '')))
  }

  /** A response with a `text/html` body. */
  static html<BodyType extends string>(
    body?: BodyType | null,
    init?: InitWithTrailers,
  ): HttpResponse<BodyType> {
    return withContent(body, init, 'text/html')
  }

  /** A response with a `text/xml` body. */
  static xml<BodyType extends string>(
    body?: BodyType | null,
    init?: InitWithTrailers,
  ): HttpResponse<BodyType> {
    return withContent(body, init, 'text/xml')
  }

  /** A response with a binary body. */
  static arrayBuffer<BodyType extends ArrayBuffer | SharedArrayBuffer>(
    body?: BodyType,
    init?: InitWithTrailers,
  ): HttpResponse<BodyType> {
    // `Response` refuses shared memory, so that is copied.
    const isShared = String(body) === '[object SharedArrayBuffer]'
    const content = isShared ? new Uint8Array(body!).slice() : body
    return withContent(content, init, 'application/octet-stream', body?.byteLength)
  }

  /** A response with a `multipart/form-data` body. */
  static formData(body?: FormData, init?: InitWithTrailers): HttpResponse<FormData> {
    return new HttpResponse<FormData>(body, init)
  }
}

function withContent(
  body: unknown,
  init: HttpResponseInit | undefined,
  contentType: string,
  contentLength?: number,
): HttpResponse<Any> {
  const response = new HttpResponse<Any>(body, init)
  const { headers } = response
  const given = init?.headers && new web.Headers(init.headers)
  if (!given?.has('content-type')) {
    headers.set('content-type', contentType)
    response[SOURCE].defaultType = contentType
  }
  if (contentLength !== undefined && !given?.has('content-length')) {
    headers.set('content-length', String(contentLength))
  }
  return response
}

/**
 * A promise or a plain object as the body gets only a warning, because msw and `Response` accept
 * both and send a useless text.
 */
function warnIfNoBody(body: unknown): void {
  if (tagOf(body) === 'Promise') {
    warn(
      'HttpResponse was given a promise, and does not wait for it. Put "await" before the value.',
    )
  } else if (
    Array.isArray(body) ||
    (tagOf(body) === 'Object' &&
      (body as object).constructor?.name === 'Object' &&
      !(Symbol.asyncIterator in (body as object)))
  ) {
    warn(
      'new HttpResponse() does not turn an object into JSON. Write HttpResponse.json(value), or for a status alone, new HttpResponse(null, { status }).',
    )
  }
}

/** An init may have other keys, as when it is a response. So only a near miss of a known key throws. */
function checkInit(init: HttpResponseInit): void {
  if (typeof init !== 'object') {
    throw invalidOption(
      `HttpResponse takes an object such as { status: 404 } after the body, but got ${describeValue(init)}.`,
    )
  }
  // Not an error, because msw takes it, and answers 200 too.
  if ('statusCode' in init && !init.status) warn('HttpResponse ignores "statusCode". Use "status".')
  for (const key of Object.keys(init)) {
    if (!INIT_KEYS.includes(key) && key.length > 4 && nearestName(key, INIT_KEYS)) {
      throw unknownOption('HttpResponse', key, INIT_KEYS)
    }
  }
}

let guarded: boolean | undefined

function dropsSetCookie(): boolean {
  return (guarded ??= !new BaseResponse(null, { headers: { 'set-cookie': 'a=b' } }).headers.has(
    'set-cookie',
  ))
}
