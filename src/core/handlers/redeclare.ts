import type { Any } from '../types.ts'
import type { Cleanups } from './cleanups.ts'
import type { Usage } from './usage.ts'

// What `group()` asks of a handler. Registered, so that either build can group the other's.

/** Makes the same handler at another path. It does not hold for a subclass that inherits it. */
export const REDECLARE: unique symbol = Symbol.for('standin.redeclare')

/** Gives back unchanged whatever is not a string. */
export type Rebase = <Given>(path: Given) => Given

/** On a handler with middleware: what calls its resolver. */
export const WRAPPER: unique symbol = Symbol.for('standin.resolver-wrapper')

export interface ResolverWrapper {
  respond(
    usage: Usage,
    createInfo: (cleanups: Cleanups) => Any,
    resolver: (info: Any) => unknown,
  ): Promise<Response | undefined>
}
