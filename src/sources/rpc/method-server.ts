import {
  createRegistry,
  toJson,
  type DescFile,
  type DescMessage,
  type JsonValue,
  type Message,
  type Registry,
} from '@bufbuild/protobuf'
import { EmptySchema } from '@bufbuild/protobuf/wkt'
import {
  Code,
  ConnectError,
  createConnectRouter,
  createContextKey,
  createContextValues,
} from '@connectrpc/connect'
import type { UniversalHandler, UniversalServerResponse } from '@connectrpc/connect/protocol'
import { messageOf } from '../../core/base/errors.ts'
import { web } from '../../core/base/platform.ts'
import {
  openRequest,
  type BodySource,
  type OpenRequest,
} from '../../core/exchange/incoming-request.ts'
import { isStream } from '../../core/http/body.ts'
import { compressions } from './compressions.ts'
import type { MockedMethod } from './mocked-method.ts'
import type { Resolve } from './types.ts'

/** Uses the request's body up. */
export function toRpcRequest(request: Request): RpcRequest {
  return { ...openRequest(request), method: request.method, url: request.url }
}

export interface RpcRequest extends OpenRequest {
  readonly method: string
  readonly url: string
}

const RESOLVE = createContextKey<Resolve | undefined>(undefined)

const servers = new WeakMap<MockedMethod, MethodServer>()
const registries = new WeakMap<DescFile, Registry>()

export function serverOf(mocked: MockedMethod): MethodServer {
  if (!servers.has(mocked)) servers.set(mocked, new MethodServer(mocked))
  return servers.get(mocked)!
}

/** Connect's own server for one method. It does all the framing, in each of the three protocols. */
export class MethodServer {
  readonly #handle: UniversalHandler
  readonly #lenientRegistry: Registry

  constructor({ method, registry: extra }: MockedMethod) {
    const own = registryOf(method.parent.file)
    const registry = extra ? createRegistry(own, extra) : own
    const router = createConnectRouter({
      acceptCompression: compressions(),
      // Replies are never compressed, so that a page's client and the journal can read them.
      compressMinBytes: Number.MAX_SAFE_INTEGER,
      jsonOptions: { registry },
    })
    const delegate: Resolve = (input, context) => context.values.get(RESOLVE)!(input, context)
    this.#handle = router.rpc(method, delegate as never).handlers[0]!
    this.#lenientRegistry = {
      ...registry,
      getMessage: (name) => registry.getMessage(name) ?? { ...EmptySchema, typeName: name },
    }
  }

  /** `resolve` is not called for a request that breaks its protocol. */
  serve(
    request: RpcRequest,
    signal: AbortSignal,
    resolve: Resolve,
  ): Promise<UniversalServerResponse> {
    return this.#handle({
      // Connect refuses a stream in both directions over HTTP/1, which our transports can carry.
      httpVersion: '2.0',
      url: request.url,
      method: request.method,
      header: new web.Headers(request.headers),
      body: chunksOf(request.body),
      signal,
      contextValues: createContextValues().set(RESOLVE, resolve),
    })
  }

  /** For conditions and the journal. An `Any` of an unknown type shows only its `@type`. */
  toJson(schema: DescMessage, message: Message): JsonValue {
    try {
      return toJson(schema, message, { registry: this.#lenientRegistry, alwaysEmitImplicit: true })
    } catch (error) {
      // The binary format allows values that JSON does not, such as a date after the year 9999.
      return { '@type': schema.typeName, '@error': messageOf(error) }
    }
  }
}

function registryOf(file: DescFile): Registry {
  if (!registries.has(file)) {
    const files = new Set([file])
    for (const { dependencies } of files) dependencies.forEach((each) => files.add(each))
    registries.set(file, createRegistry(...files))
  }
  return registries.get(file)!
}

/** Not a generator, which could not be ended while it waits for a client that sends no more. */
function chunksOf(body: BodySource): AsyncIterable<Uint8Array> {
  if (!isStream(body)) return asOneChunk(body)
  const reader = body.getReader()
  const stop = async (): Promise<IteratorResult<Uint8Array>> => {
    reader.cancel().catch(() => {})
    return { done: true, value: undefined }
  }
  const next = (): Promise<IteratorResult<Uint8Array>> =>
    reader.read().catch((cause: unknown) => {
      throw ConnectError.from(cause, Code.Canceled)
    }) as Promise<IteratorResult<Uint8Array>>
  return { [Symbol.asyncIterator]: () => ({ next, return: stop, throw: stop }) }
}

async function* asOneChunk(body: Exclude<BodySource, ReadableStream>): AsyncIterable<Uint8Array> {
  const whole = (await body) ?? ''
  yield typeof whole === 'string' ? new web.TextEncoder().encode(whole) : new Uint8Array(whole)
}
