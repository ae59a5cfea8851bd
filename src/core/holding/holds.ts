import type { MaybePromise } from '../base/types.ts'
import type { Exchange } from '../exchange/exchange.ts'
import type { Scope, Slot } from '../scope/scope.ts'
import type { Call } from './held-call.ts'

/** What a scope needs of a gate. */
export interface Barrier {
  wants(exchange: Exchange, scope: Scope): MaybePromise<boolean>
  take(call: Call): void
}

/** The gates of one scope, the newest first, and the requests that wait at them. */
export interface Holds {
  gates: readonly Barrier[]
  /** The gates that the scope began with. A reset keeps these and removes the others. */
  lasting: readonly Barrier[]
  readonly calls: Set<Call>
}

const HOLDS: Slot<Holds> = {
  name: 'holds',
  create: () => ({ gates: [], lasting: [], calls: new Set() }),
  copy: ({ gates }) => ({ gates, lasting: gates, calls: new Set() }),
  reset: removeGates,
}

export function holdsOf(scope: Scope): Holds {
  return scope.get(HOLDS)
}

export function removeGates(holds: Holds): void {
  holds.gates = holds.lasting
}

export function heldIn(scope: Scope): Call[] {
  return [...holdsOf(scope).calls].filter((call) => call.isHeld)
}

/** One failure for each request that is still held, for `verify()` and for the end of a test. */
export function failuresForHeld(scope: Scope): Array<{ message: string }> {
  return heldIn(scope).map(({ exchange }) => ({
    message: `${exchange} is still held. Call release(), respond() or fail() on it, or open() on its gate.`,
  }))
}

/** How many of the calls that an app has made by code are held. */
export function unansweredIn(scope: Scope): number {
  return heldIn(scope).filter(({ exchange }) => !exchange.incoming.destination).length
}
