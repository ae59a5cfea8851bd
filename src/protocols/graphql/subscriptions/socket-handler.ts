import { MATCHES_OPERATIONS, REDECLARE } from '../../../core/base/symbols.ts'
import type { ConnectionContext } from '../../../core/handlers/connection-handler.ts'
import type { Rebase } from '../../../core/handlers/rebase.ts'
import type { WebSocketHandlerConnection } from '../../websocket/connection-event.ts'
import { WebSocketHandler } from '../../websocket/websocket-handler.ts'
import { SUBPROTOCOL } from './frames.ts'
import { Session } from './session.ts'

/** Takes the connections at a URL that ask for graphql-transport-ws, and no others. */
export class GraphQLSocketHandler extends WebSocketHandler {
  /** @internal */
  readonly [MATCHES_OPERATIONS] = true;

  /** @internal */
  [REDECLARE](rebase: Rebase): GraphQLSocketHandler {
    return new GraphQLSocketHandler(rebase(this.url))
  }

  override predicate(args: Parameters<WebSocketHandler['predicate']>[0]): boolean {
    // `test()` asks about a URL alone, and an add-on may not know the offer.
    const isOffered = !('protocols' in args) || [args.protocols].flat().includes(SUBPROTOCOL)
    return isOffered && super.predicate(args)
  }

  /** @internal */
  protected override onConnection(
    connection: WebSocketHandlerConnection,
    context?: ConnectionContext,
  ): void {
    Session.of(connection, context).handlers.add(this)
  }
}
