import type {
  DescMethod,
  DescService,
  MessageInitShape,
  MessageShape,
  Registry,
} from '@bufbuild/protobuf'
import type { HandlerContext } from '@connectrpc/connect'
import type { MaybePromise } from '../../core/base/types.ts'
import type { RequestHandlerOptions } from '../../core/handlers/handler-options.ts'

type Input<Method extends DescMethod> = MessageShape<Method['input']>
type Output<Method extends DescMethod> = MessageInitShape<Method['output']>
type One<Method extends DescMethod> = MaybePromise<Output<Method> | Response>
type Many<Method extends DescMethod> = MaybePromise<
  AsyncIterable<Output<Method>> | Iterable<Output<Method>> | Response
>

/** Written as a method, so that a resolver may give its argument a narrower type. */
interface Untyped {
  resolve(
    request: Record<string, unknown> & AsyncIterable<Record<string, unknown>>,
    context: HandlerContext,
  ): unknown
}

/**
 * Answers one method, as on a Connect server. It gets a message or a stream of them, and returns a
 * message or yields several. It may also throw a `ConnectError`, or return `fault()` or `passthrough()`.
 *
 * @example
 * const say: RpcResolver<typeof Library.method.say> = ({ text }) => ({ text: `You said ${text}` })
 */
export type RpcResolver<Method extends DescMethod> = Method extends { methodKind: 'unary' }
  ? (request: Input<Method>, context: HandlerContext) => One<Method>
  : Method extends { methodKind: 'server_streaming' }
    ? (request: Input<Method>, context: HandlerContext) => Many<Method>
    : Method extends { methodKind: 'client_streaming' }
      ? (requests: AsyncIterable<Input<Method>>, context: HandlerContext) => One<Method>
      : Method extends { methodKind: 'bidi_streaming' }
        ? (requests: AsyncIterable<Input<Method>>, context: HandlerContext) => Many<Method>
        : Untyped['resolve']

/** Resolvers for some or all methods of a service, under their names in lower camel case. */
export type RpcImplementation<Service extends DescService> = {
  [Name in keyof Service['method']]?: RpcResolver<Service['method'][Name]>
}

export interface SharedOptions {
  /**
   * Where the service is. Write `http://` for a gRPC client with insecure credentials.
   *
   * @default any origin, under any prefix
   * @example 'https://api.test'
   */
  baseUrl?: string
  /**
   * More types that a `google.protobuf.Any` may hold. JSON needs them to spell it out.
   *
   * @default those in the service's file and in the files that it imports
   * @example createRegistry(InvoiceSchema)
   */
  registry?: Registry
}

/** The options of `rpc.service()`. */
export interface RpcServiceOptions extends SharedOptions {
  /**
   * Gives other data for the methods that are left out. The same seed and request give the same reply.
   *
   * @default 0
   * @example 'checkout'
   */
  seed?: number | string
}

/** The options of `rpc.method()`: those of any handler, where `body` is the request message as JSON. */
export interface RpcMethodOptions extends SharedOptions, RequestHandlerOptions {}

/** The path, URL or bytes of a descriptor set, or what `@grpc/proto-loader` has loaded. */
export type RpcDescriptorSource =
  | string
  | URL
  | Uint8Array
  | ArrayBuffer
  | { readonly [name: string]: object }

/** A resolver of any kind of method. */
export type Resolve = (input: unknown, context: HandlerContext) => unknown
