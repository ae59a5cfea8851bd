import type {
  ClientHandle,
  ConnectionHandles,
  ServerHandle,
  WebSocketData,
} from '../../core/exchange/connection-handles.ts'
import type { PathParams } from '../../core/routing/path-params.ts'

export interface WebSocketHandlerConnection<
  Message = WebSocketData,
> extends ConnectionHandles<Message> {
  params: PathParams
}

// A runtime without `Event` must still be able to import this module.
const BaseEvent: typeof Event = globalThis.Event ?? Object

/** What a connection listener gets. */
export class WebSocketConnectionEvent<Message = WebSocketData>
  extends BaseEvent
  implements WebSocketHandlerConnection<Message>
{
  readonly client: ClientHandle<Message>
  readonly server: ServerHandle<Message>
  readonly info: ConnectionHandles['info']
  readonly params: PathParams

  constructor(connection: WebSocketHandlerConnection<Message>) {
    super('connection')
    this.client = connection.client
    this.server = connection.server
    this.info = connection.info
    this.params = connection.params
  }
}
