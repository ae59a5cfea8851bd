import { web } from '../../../core/base/platform.ts'
import type {
  IncomingRequest,
  OpenRequest,
  RequestCopy,
  Whole,
} from '../../../core/exchange/incoming-request.ts'
import { tagOf } from '../../../core/http/body.ts'
import { applyHeaderEdits, type HeaderEdits } from '../../../core/http/headers.ts'
import { isHttpUrl } from '../../../core/http/url.ts'
import { absoluteUrl } from '../../absolute-url.ts'
import { isNodesOwn } from '../builtins.ts'
import { joinedValue, type HeaderLines } from '../raw-headers.ts'
import { undiciVersion } from '../undici/default-dispatcher.ts'

const METHODS = /^(GET|HEAD|POST|PUT|PATCH|DELETE|OPTIONS)$/
const VALUE = /^[!-~](?:[ -~]*[!-~])?$/
/** Any valid name but those that `fetch` refuses or rewrites. */
const PLAIN_NAME =
  /^(?!(?:connection|content-length|expect|host|keep-alive|transfer-encoding|upgrade|__proto__)$)[\w-]+$/i

/** For each option that a plain call may have, whether `fetch` is sure to accept a value. */
const ACCEPTS: Record<string, ((value: unknown) => boolean) | undefined> = {
  method: (value) => typeof value === 'string' && METHODS.test(value),
  headers: (value) => typeof value === 'object' && value !== null,
  body: (value) => value === null || typeof value === 'string' || isPlainBytes(value),
  signal: (value) => value === null || isPlainSignal(value),
  credentials: (value) => value === 'omit' || value === 'same-origin' || value === 'include',
  redirect: (value) => value === 'follow' || value === 'manual' || value === 'error',
  cache: (value) => value === 'default' || value === 'no-store' || value === 'no-cache',
  mode: (value) => value === 'cors',
}

type PlainInit = Omit<RequestInit, 'headers' | 'body'> & {
  headers: HeaderLines
  body?: Whole
  /** A copy of the caller's `Headers`, which knows the case and order of its names. Its lines do not. */
  spelt?: Headers
}

/** A call of `fetch` that is known to be valid without running `fetch`, or building a `Request`. */
export class PlainCall implements IncomingRequest {
  readonly isRepeatable = true
  readonly url: string
  readonly method: string
  readonly credentials: RequestCredentials | undefined
  readonly signal: AbortSignal | undefined
  readonly isTappable = true
  readonly #init: PlainInit | undefined
  /** A request follows the caller's signal only for as long as something holds on to it. */
  #handedOut: Request[] | undefined

  private constructor(url: string, init: PlainInit | undefined) {
    this.url = url
    this.method = init?.method ?? 'GET'
    this.credentials = init?.credentials
    this.signal = init?.signal ?? undefined
    this.#init = init
  }

  /** Undefined for a call that is not plain. The arguments are then as they were. */
  static read(input: unknown, given: RequestInit | undefined): PlainCall | undefined {
    const url = plainUrl(input)
    if (!url) return undefined
    if (given === undefined) return new PlainCall(url, undefined)
    const init = plainInit(given)
    return init && new PlainCall(url, init)
  }

  header(name: string): string | null {
    const value = this.#init ? joinedValue(this.#init.headers, name) : null
    const impliesType = name === 'content-type' && typeof this.#init?.body === 'string'
    return value ?? (impliesType ? 'text/plain;charset=UTF-8' : null)
  }

  createRequest(): Request {
    const request = new web.Request(this.url, this.#init)
    if (this.signal) (this.#handedOut ??= []).push(request)
    return request
  }

  copy(): RequestCopy {
    const { headers = [], body = null } = this.#init ?? {}
    const lacksType = typeof body === 'string' && joinedValue(headers, 'content-type') === null
    const implied: HeaderLines = lacksType ? [['content-type', this.header('content-type')!]] : []
    return { headers: [...headers, ...implied], body }
  }

  open(): OpenRequest {
    return { ...this.copy(), signal: this.signal }
  }

  /** The arguments for the real `fetch`, as they were when it was called. */
  toArguments(edits?: HeaderEdits): [string, RequestInit | undefined] {
    if (!edits?.size && !this.#init?.spelt) return [this.url, this.#init]
    const { spelt, ...init } = this.#init ?? {}
    const headers = new web.Headers(spelt ?? this.#init?.headers)
    if (edits) applyHeaderEdits(headers, edits)
    return [this.url, { ...init, headers }]
  }
}

/** Before undici 7, an abort has effects on the body that only the real `fetch` can give. */
function isPlainSignal(value: unknown): boolean {
  const isLive = value instanceof web.AbortSignal && isNodesOwn(value) && !value.aborted
  return isLive && undiciVersion() >= 7
}

/** `fetch` refuses memory that is shared, can be resized or has been given away. */
function isPlainBytes(value: unknown): boolean {
  if (!ArrayBuffer.isView(value) || tagOf(value) !== 'Uint8Array') return false
  const { buffer, byteLength } = value
  return byteLength > 0 && tagOf(buffer) === 'ArrayBuffer' && !Reflect.get(buffer, 'resizable')
}

function plainUrl(input: unknown): string | undefined {
  if (typeof input !== 'string' && !(input instanceof URL)) return undefined
  try {
    const url = absoluteUrl(String(input))
    const hasCredentials = url.includes('@') && /^[^/]*\/\/[^/]*@/.test(url)
    return isHttpUrl(url) && !hasCredentials ? url : undefined
  } catch {
    return undefined
  }
}

function plainInit(given: RequestInit): PlainInit | undefined {
  if (!isPlainObject(given)) return undefined
  const init: Record<string, unknown> = {}
  for (const name of Object.getOwnPropertyNames(given)) {
    const value: unknown = given[name as keyof RequestInit]
    if (value === undefined) continue
    if (!Object.hasOwn(ACCEPTS, name) || !ACCEPTS[name]!(value)) return undefined
    init[name] = value
  }
  const { method = 'GET', body, headers } = init as RequestInit
  if (body !== undefined && body !== null && (method === 'GET' || method === 'HEAD'))
    return undefined
  // Bytes and `Headers` are copied, as `fetch` copies them, since the caller may go on to change them.
  if (ArrayBuffer.isView(body)) init.body = new web.Uint8Array(body as Uint8Array)
  const spelt = isPlainHeaders(headers) ? new web.Headers(headers) : undefined
  const lines = spelt ? [...spelt] : linesOfRecord(headers ?? {})
  if (!lines?.every(isPlainLine)) return undefined
  if (spelt) init.spelt = spelt
  init.headers = lines
  return init as PlainInit
}

function isPlainHeaders(headers: HeadersInit | undefined): boolean {
  return headers !== undefined && Object.getPrototypeOf(headers) === web.Headers.prototype
}

function linesOfRecord(headers: HeadersInit): Array<[string, unknown]> | undefined {
  if (!isPlainObject(headers)) return undefined
  const names = Object.keys(headers)
  // What a symbol or a name that is not enumerable means is left to the real `fetch`.
  if (names.length !== Reflect.ownKeys(headers).length) return undefined
  return names.map((name) => [name, headers[name as never]])
}

function isPlainLine([name, value]: [string, unknown]): boolean {
  return typeof value === 'string' && VALUE.test(value) && PLAIN_NAME.test(name)
}

/** Whether it inherits nothing that `fetch` would read. A test sandbox has its own `Object.prototype`. */
function isPlainObject(value: unknown): boolean {
  const prototype = typeof value === 'object' && value !== null && Object.getPrototypeOf(value)
  if (prototype === Object.prototype) return true
  return Boolean(prototype) && Object.hasOwn(prototype, 'isPrototypeOf')
}
