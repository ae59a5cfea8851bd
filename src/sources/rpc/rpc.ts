import type { DescMethod, DescService } from '@bufbuild/protobuf'
import { checkOptions, ofType, type OptionRules } from '../../core/base/option-check.ts'
import { setCallFrame } from '../../core/handlers/call-frame.ts'
import { handlerOptionRules } from '../../core/handlers/handler-options.ts'
import type { HttpHandler } from '../../core/handlers/http-handler.ts'
import { toBase } from '../../core/routing/base-path.ts'
import { checkMethod, checkService, resolversOf } from './arguments.ts'
import { methodHandler } from './method-handler.ts'
import { loadEngine, preloadEngine } from './peers.ts'
import type {
  Resolve,
  RpcDescriptorSource,
  RpcImplementation,
  RpcMethodOptions,
  RpcResolver,
  RpcServiceOptions,
} from './types.ts'

interface Rpc {
  /**
   * Gives a handler for each method of a service. A method that the implementation leaves out
   * answers with seeded data.
   *
   * @example
   * server.use(...rpc.service(Library, { getBook: ({ id }) => ({ id, title: 'Emma' }) }))
   */
  service<Service extends DescService>(
    service: Service,
    implementation?: RpcImplementation<Service>,
    options?: RpcServiceOptions,
  ): HttpHandler[]
  /**
   * Gives a handler for one method, as a test uses to override it.
   *
   * @example
   * server.use(rpc.method(Library.method.getBook, () => ({ title: 'Emma' }), { body: { id: '7' } }))
   */
  method<Method extends DescMethod>(
    method: Method,
    resolver: RpcResolver<Method>,
    options?: RpcMethodOptions,
  ): HttpHandler
  /**
   * Reads a service by its full name, for a project that has no code from protobuf-es.
   *
   * @example
   * const Library = await rpc.loadService(protoLoader.loadSync('library.proto'), 'library.v1.Library')
   */
  loadService(source: RpcDescriptorSource, name: string): Promise<DescService>
}

const sharedRules = (): OptionRules => ({
  baseUrl: ofType('string'),
  registry: {
    expected: 'what createRegistry() of @bufbuild/protobuf gives',
    accepts: (value) => Object(value).kind === 'registry',
  },
})

function service(
  descriptor: DescService,
  implementation?: object,
  options?: RpcServiceOptions,
): HttpHandler[] {
  checkService(descriptor)
  const resolvers = resolversOf(descriptor, implementation)
  checkOptions('rpc.service()', options, {
    ...sharedRules(),
    seed: {
      expected: 'a number or a string',
      accepts: (value) => typeof value === 'string' || Number.isFinite(value),
    },
  })
  const { baseUrl = '', registry, seed = 0 } = options ?? {}
  const base = toBase('rpc.service()', baseUrl)
  preloadEngine()
  const handlers = descriptor.methods.map((method) =>
    methodHandler({ method, registry, seed, resolve: resolvers.get(method) }, base),
  )
  for (const { info } of handlers) setCallFrame(info, service)
  return handlers
}

function method(
  descriptor: DescMethod,
  resolver: unknown,
  options?: RpcMethodOptions,
): HttpHandler {
  checkMethod(descriptor, resolver)
  checkOptions('rpc.method()', options, { ...sharedRules(), ...handlerOptionRules() })
  const { baseUrl = '', registry, ...handlerOptions } = options ?? {}
  const base = toBase('rpc.method()', baseUrl)
  preloadEngine()
  const mocked = { method: descriptor, registry, seed: 0, resolve: resolver as Resolve }
  const handler = methodHandler(mocked, base, handlerOptions)
  setCallFrame(handler.info, method)
  return handler
}

async function loadService(source: RpcDescriptorSource, name: string): Promise<DescService> {
  return (await loadEngine()).loadService(source, name)
}

/**
 * Creates handlers for protobuf services, which answer Connect, gRPC-Web and gRPC.
 *
 * @example
 * const server = setupServer(...rpc.service(Library))
 */
export const rpc: Rpc = { service, method, loadService }
