import type { DescMethod, DescService } from '@bufbuild/protobuf'
import { describeValue, StandinError } from '../../core/base/errors.ts'
import { nameOf, suggest } from './names.ts'
import type { Resolve } from './types.ts'

const invalid = (message: string): StandinError =>
  new StandinError('ERR_STANDIN_INVALID_HANDLER', message)

export function checkService(service: unknown): void {
  const { kind, then, methods } = Object(service) as Record<string, unknown>
  if (kind === 'service') return
  const fix = then
    ? 'Await it first.'
    : kind === 'rpc'
      ? 'For one method, call rpc.method().'
      : methods
        ? 'Generate it again with version 2 of protoc-gen-es.'
        : 'Import one from code that protoc-gen-es generated, or get one from await rpc.loadService(source, name).'
  throw invalid(
    `rpc.service() takes the descriptor of a service, but got ${describeValue(service)}. ${fix}`,
  )
}

export function checkMethod(method: DescMethod, resolver: unknown): void {
  if (Object(method).kind !== 'rpc') {
    throw invalid(
      `rpc.method() takes the descriptor of a method, but got ${describeValue(method)}. Write it as Service.method.getBook, in lower camel case, and check that the service has that method.`,
    )
  }
  checkResolver(method, resolver)
}

function checkResolver(method: DescMethod, resolver: unknown): void {
  if (typeof resolver === 'function') return
  throw invalid(
    `The resolver of ${nameOf(method)} must be a function, but got ${describeValue(resolver)}. Write (request) => reply.`,
  )
}

/** The implementation's function for each method that has one. */
export function resolversOf(
  service: DescService,
  implementation: object = {},
): Map<DescMethod, Resolve> {
  if (typeof implementation !== 'object' || !implementation || Array.isArray(implementation)) {
    throw invalid(
      `rpc.service() takes an object of resolvers after the service, but got ${describeValue(implementation)}. Write { methodName: (request) => reply }.`,
    )
  }
  const names = service.methods.map(({ localName }) => localName)
  // An instance of a class has members of its own, beside the service's methods.
  const isLiteral = (implementation.constructor?.name ?? 'Object') === 'Object'
  const unknown = isLiteral && Object.keys(implementation).find((key) => !names.includes(key))
  if (unknown)
    throw invalid(`${service.typeName} has no method "${unknown}". ${hint(unknown, names)}`)

  const resolvers = new Map<DescMethod, Resolve>()
  for (const method of service.methods) {
    const resolver = Reflect.get(implementation, method.localName) as Resolve | undefined
    if (resolver === undefined) continue
    checkResolver(method, resolver)
    resolvers.set(method, resolver.bind(implementation))
  }
  return resolvers
}

function hint(unknown: string, names: readonly string[]): string {
  if (/^(baseUrl|seed|registry)$/.test(unknown))
    return `Options come third: rpc.service(Service, {}, { ${unknown} }).`
  return suggest(unknown, names)
}
