import { describeValue } from '../../core/base/errors.ts'
import { checkOptions, invalidOption } from '../../core/base/option-check.ts'
import type { AnyHandler } from '../../core/handlers/any-handler.ts'
import type { Path } from '../../core/routing/path-params.ts'
import type { InterceptedCall } from './intercepted-call.ts'
import { Interceptor, type Declare, type InterceptorMocks, type Resolver } from './interceptor.ts'
import { waitForCall } from './wait-for-call.ts'

/** How to make the handlers, which an entry knows. */
export interface HandlerMakers {
  request(method: string, path: Path, resolver: Resolver): AnyHandler
  operation(type: 'query' | 'mutation', name: string | RegExp, resolver: Resolver): AnyHandler
}

export interface CallOptions {
  /** In milliseconds. */
  timeout?: number
}

/** Cypress must not give up first: the wait's own error lists the requests that did arrive. */
const MARGIN_MILLISECONDS = 1000
const UNLOGGED = { log: false } as const

/** Adds the commands. Returns how to forget a test's routes. */
export function addCommands(makers: HandlerMakers, mocks: InterceptorMocks): () => void {
  const interceptors = new Map<string, Interceptor>()

  function intercept(route: string, declare: Declare, rest: unknown[]): Cypress.Chainable<unknown> {
    const { resolver, alias } = readResolverAndAlias(route, rest)
    const interceptor = interceptors.get(route) ?? new Interceptor(route, declare, mocks)
    interceptors.set(route, interceptor)
    interceptor.define(resolver)
    Cypress.log({ name: resolver ? 'mock' : 'spy', message: route })
    const wrapped = cy.wrap<unknown>(interceptor, UNLOGGED)
    return alias === undefined ? wrapped : wrapped.as(alias)
  }

  Cypress.Commands.add('interceptRequest', (method, path, ...rest) => {
    if (typeof method !== 'string' || !/^[a-z-]+$/i.test(method)) {
      throw invalidOption(
        `cy.interceptRequest() takes a method first, such as "GET", but got ${describeValue(method)}.`,
      )
    }
    const verb = method.toUpperCase()
    return intercept(
      `${verb} ${nameOf(path)}`,
      (resolver) => makers.request(verb, path, resolver),
      rest,
    )
  })
  for (const [command, type] of [
    ['interceptQuery', 'query'],
    ['interceptMutation', 'mutation'],
  ] as const) {
    Cypress.Commands.add(command, (name, ...rest) =>
      intercept(
        `${type} ${nameOf(name)}`,
        (resolver) => makers.operation(type, name, resolver),
        rest,
      ),
    )
  }
  for (const kind of ['Request', 'Query', 'Mutation'] as const) {
    Cypress.Commands.add(`waitFor${kind}`, (alias, options) => wait(kind, alias, options))
    Cypress.Commands.add(`get${kind}Calls`, (alias, options) => getCalls(kind, alias, options))
  }

  return () => {
    for (const interceptor of interceptors.values()) interceptor.stop()
    interceptors.clear()
  }
}

/** `/api/` may be a path or a RegExp, and those are two routes. */
function nameOf(pattern: Path): string {
  return typeof pattern === 'string' ? pattern : `matching ${pattern}`
}

function wait(
  kind: string,
  alias: string,
  options?: CallOptions,
): Cypress.Chainable<InterceptedCall> {
  const patience = {
    request: options?.timeout ?? Cypress.config('requestTimeout'),
    response: options?.timeout === undefined ? Cypress.config('responseTimeout') : 0,
  }
  const timeout = patience.request + patience.response + MARGIN_MILLISECONDS
  return find(`waitFor${kind}`, alias, options).then({ timeout }, (it) => waitForCall(it, patience))
}

/** It ends in a query, so Cypress counts again for as long as an assertion on it fails. */
function getCalls(
  kind: string,
  alias: string,
  options?: CallOptions,
): Cypress.Chainable<InterceptedCall[]> {
  return find(`get${kind}Calls`, alias, options).invoke({ ...UNLOGGED, ...options }, 'calls')
}

/** Aliases are Cypress's own, so that `.as()` works, and they end with the test. */
function find(command: string, alias: string, options: unknown): Cypress.Chainable<Interceptor> {
  checkOptions(`cy.${command}()`, options, {
    timeout: { expected: 'a number of milliseconds', accepts: (it) => typeof it === 'number' },
  })
  if (typeof alias !== 'string' || !alias.startsWith('@')) {
    throw invalidOption(
      `cy.${command}() takes an alias with its "@", as in "@books", but got ${describeValue(alias)}.`,
    )
  }
  Cypress.log({ name: command, message: alias })
  return cy.get<Interceptor>(alias as `@${string}`, UNLOGGED).then((subject): void => {
    if (subject instanceof Interceptor) return
    throw invalidOption(
      `${alias} was not made by cy.interceptRequest(), cy.interceptQuery() or cy.interceptMutation(). For an alias of cy.intercept(), use cy.wait().`,
    )
  })
}

function readResolverAndAlias(
  route: string,
  [first, second]: unknown[],
): { resolver: Resolver | undefined; alias: string | undefined } {
  const [resolver, alias] = typeof first === 'string' ? [undefined, first] : [first, second]
  if (resolver && typeof resolver !== 'function') {
    throw invalidOption(
      `The resolver for ${route} must be a function, such as () => HttpResponse.json(body), but got ${describeValue(resolver)}.`,
    )
  }
  if (typeof first === 'string' && second !== undefined) {
    throw invalidOption(`The alias for ${route} goes last, after the resolver.`)
  }
  return { resolver: (resolver || undefined) as Resolver, alias: alias as string | undefined }
}
