import { HOST } from '../../core/base/symbols.ts'
import type { AnyHandler } from '../../core/handlers/any-handler.ts'
import type { ConnectionContext } from '../../core/handlers/connection-handler.ts'
import type { MissExplanation } from '../../core/handlers/route.ts'
import type { Scope } from '../../core/scope/scope.ts'

/** The mock behind a connection, for a protocol that carries operations of its own over it. */
export interface ConnectionHost {
  readonly scope: Scope
  handshake(): Request
  noteMatch(handler: AnyHandler): void
  /** Applies the strategy for a miss. Gives the error to refuse the operation with, if any. */
  miss(explanation: MissExplanation): Promise<Error | undefined>
  reportException(message: string, error: unknown): void
}

/** It has no host when an add-on runs the handler with a connection of its own. */
export type HostedContext = ConnectionContext & { [HOST]?: ConnectionHost }
