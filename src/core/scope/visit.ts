import { VISIT } from '../base/symbols.ts'
import { Exchange } from '../exchange/exchange.ts'
import type { AnyHandler } from '../handlers/any-handler.ts'
import { failuresOf, type Failure } from './failures.ts'
import { Scope } from './scope.ts'

/** Where a request is, and which handlers it has met. */
export interface Visit {
  /** The scope that is being asked, or that was asked last. */
  scope: Scope | undefined
  /** In the order in which they matched. */
  readonly matched: AnyHandler[]
}

/** The visit is kept on the exchange, so that a source can find the scope from a resolver's argument. */
export function visitOf(exchange: Exchange & { [VISIT]?: Visit }): Visit {
  return (exchange[VISIT] ??= { scope: undefined, matched: [] })
}

/** Undefined when an add-on runs the handler by itself. */
export function scopeOf(exchange: Exchange | undefined): Scope | undefined {
  return exchange && visitOf(exchange).scope
}

/** Has `verify()` throw. A request that a reset has aborted cannot fail the next test. */
export function failVerification(exchange: Exchange | undefined, failure: Failure): void {
  const scope = exchange?.isAborted ? undefined : scopeOf(exchange)
  if (scope) failuresOf(scope).add(failure)
}
