import { tryParse } from '../../core/base/json.ts'
import type { MaybePromise } from '../../core/base/types.ts'
import type { IncomingRequest } from '../../core/exchange/incoming-request.ts'
import { toOperation, type Malformed, type Operation } from './operation.ts'
import { formOfPart, placeFiles } from './uploads.ts'

/** Several operations in one request. */
export interface Batch {
  readonly kind: 'batch'
  readonly parts: ReadonlyArray<Operation | Malformed>
  /** The body that a part would have had as a request of its own. */
  bodyOf(position: number): string | FormData
}

/** What a request holds in GraphQL's terms; undefined if it is not GraphQL. */
export type Payload = Operation | Malformed | Batch | undefined

/** These are never GraphQL, and may be large or endless. */
const BINARY_TYPE = /^(image|audio|video)\/|^application\/(octet-stream|grpc|x-protobuf)/i

/** A memo, so that a request is read once however many handlers ask. */
const payloads = /* @__PURE__ */ new WeakMap<object, MaybePromise<Payload>>()

/** Gives a promise only while the body is being read, so that later handlers need not wait. */
export function payloadOf(
  incoming: IncomingRequest,
  key: object = incoming,
): MaybePromise<Payload> {
  if (payloads.has(key)) return payloads.get(key)
  const payload = read(incoming)
  payloads.set(key, payload)
  if (payload instanceof Promise) void payload.then((settled) => payloads.set(key, settled))
  return payload
}

/** As `payloadOf`, for a handler that is asked with a `Request`. Its body stays unread. */
export function payloadOfRequest(request: Request): MaybePromise<Payload> {
  const { method, url, headers } = request
  const header = (name: string): string | null => headers.get(name)
  return payloadOf({ method, url, header, createRequest: () => request.clone() }, request)
}

export function hasBeenRead(incoming: IncomingRequest): boolean {
  return payloads.has(incoming)
}

export function setPayload(incoming: IncomingRequest, payload: Payload): void {
  payloads.set(incoming, payload)
}

function read(incoming: IncomingRequest): MaybePromise<Payload> {
  if (incoming.method === 'GET') return fromUrl(incoming.url)
  const contentType = incoming.header('content-type') ?? ''
  if (incoming.method !== 'POST' || BINARY_TYPE.test(contentType)) return undefined
  // A body that cannot be read is for other handlers to deal with.
  return fromBody(incoming).catch(() => undefined)
}

export function fromUrl(url: string): Payload {
  if (!/[?&](query|operationName|extensions)=/.test(url)) return undefined
  const params = searchParamsOf(url)
  const [variables, extensions] = [params.variables, params.extensions].map(tryParse)
  return toOperation({ ...params, variables, extensions }, 'query')
}

async function fromBody(incoming: IncomingRequest): Promise<Payload> {
  const request = incoming.createRequest()
  if (!/^multipart\/form-data/i.test(request.headers.get('content-type') ?? '')) {
    const body = tryParse(await request.text())
    return fromJson(body, (position) => JSON.stringify((body as unknown[])[position]))
  }
  const form = await request.formData()
  const body = tryParse(String(form.get('operations')))
  const problem = placeFiles(form, body)
  const payload = fromJson(body, (position) => formOfPart(form, position))
  return payload && problem ? problem : payload
}

function fromJson(body: unknown, bodyOf: Batch['bodyOf']): Payload {
  if (!Array.isArray(body)) return toOperation(body)
  const parts = body.flatMap((params) => toOperation(params) ?? [])
  const isBatch = parts.length > 0 && parts.length === body.length
  return isBatch ? { kind: 'batch', parts, bodyOf } : undefined
}

/** Does without `URLSearchParams`, which is incomplete on React Native. */
function searchParamsOf(url: string): Record<string, string> {
  const pairs = /\?([^#]*)/.exec(url)?.[1]?.split('&') ?? []
  return Object.fromEntries(pairs.map((pair) => pair.split(/=(.*)/s, 2).map(decode)))
}

/** A stray `%` stands for itself, as it does for a server. */
function decode(text: string): string {
  return text.replaceAll('+', ' ').replace(/(%[\da-f]{2})+/gi, (escapes) => {
    try {
      return decodeURIComponent(escapes)
    } catch {
      return escapes
    }
  })
}
