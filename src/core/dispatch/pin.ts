import { handlersOf } from '../scope/handler-set.ts'
import { HandlerStack } from '../scope/handler-stack.ts'
import { Scope, type Slot } from '../scope/scope.ts'

/** A mock's handlers as they were when a call was made, for a request that arrives some ticks later. */
export interface Pin {
  readonly stack: HandlerStack
  /** `reason` is set once the scope has been reset. */
  readonly period: { reason?: Error }
}

/** The time between two resets. A reset ends the present period, and the next pin starts a new one. */
const PERIOD: Slot<Pin['period']> = {
  name: 'period',
  create: () => ({}),
  halt: (period, reason) => void (period.reason = reason),
}

export function pinOf(scope: Scope): Pin {
  return { stack: handlersOf(scope).stack, period: scope.get(PERIOD) }
}
