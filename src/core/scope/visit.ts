import { VISIT } from '../base/symbols.ts'
import { Exchange } from '../exchange/exchange.ts'
import type { AnyHandler } from '../handlers/any-handler.ts'
import { failuresOf, type Failure } from './failures.ts'
import { Scope } from './scope.ts'

/** What the bodies of a request mean, as plain data, where the handler knows their format. */
export interface Decoded {
  /** What the client asked, such as the conversation that it sent to a language model. */
  readonly request: unknown
  /** What the handler has answered so far. It grows while a stream runs. */
  readonly response: unknown
}

// This is a class for speed. The journal keeps visits, so V8 would learn to allocate an object
// literal in its old heap, where each visit would keep its whole request alive for far longer.
/** A request's scope, the handlers that have matched the request, and the bodies that they decoded. */
export class Visit {
  /** The scope that is being asked, or that was asked last. */
  scope: Scope | undefined
  /** In the order in which they matched. */
  readonly matched: AnyHandler[] = []
  /** Each change replaces this object, and adds one to `decodedRevision`. */
  decoded: Decoded | undefined
  decodedRevision: number | undefined
  /** The request's recording, which counts `decoded` toward the journal's size. */
  keeper: { onDecoded(decoded: Decoded): void } | undefined
}

/** The visit is kept on the exchange, so that a source can find the scope from a resolver's argument. */
export function visitOf(exchange: Exchange & { [VISIT]?: Visit }): Visit {
  return (exchange[VISIT] ??= new Visit())
}

/** Undefined when an add-on runs the handler by itself. */
export function scopeOf(exchange: Exchange | undefined): Scope | undefined {
  return exchange && visitOf(exchange).scope
}

/**
 * Makes `verify()` throw, unless a reset has aborted the request. An aborted request must not fail
 * the next test.
 */
export function failVerification(exchange: Exchange | undefined, failure: Failure): void {
  const scope = exchange?.isAborted ? undefined : scopeOf(exchange)
  if (scope) failuresOf(scope).add(failure)
}

/**
 * Gives the journal and the panel the decoded request, the decoded response or both. The values must
 * be safe for JSON. They are not copied, so a stream may add to a list in place. The stream must then
 * call `noteDecoded()` after each change, or the panel does not show the change.
 */
export function noteDecoded(exchange: Exchange | undefined, reading: Partial<Decoded>): void {
  if (!exchange) return
  const visit = visitOf(exchange)
  visit.decoded = { request: undefined, response: undefined, ...visit.decoded, ...reading }
  visit.decodedRevision = (visit.decodedRevision ?? 0) + 1
  visit.keeper?.onDecoded(visit.decoded)
}
