import { SOCKET_FALLBACK } from '../base/symbols.ts'
import type { ConnectionHandles } from '../exchange/connection-handles.ts'
import type { Match } from '../routing/match-request-url.ts'

// All that the core knows of WebSocket. The rest is loaded only by those who use `ws`.

export interface ConnectionContext {
  /** What relative paths resolve against, in place of the page's address. */
  baseUrl?: string
  /** Emits a life-cycle event of the server or worker. */
  events?: { emit(event: { type: string }): void }
}

/** A handler of WebSocket connections. */
export interface ConnectionHandler {
  readonly kind: 'websocket'
  id: string
  callFrame?: string | undefined
  info: { header: string; callFrame?: string; name?: string }
  parse(args: { url: string | URL; resolutionContext?: ConnectionContext }): { match: Match }
  predicate(args: {
    url: string | URL
    parsedResult: { match: Match }
    protocols?: ConnectionHandles['info']['protocols']
  }): boolean
  test(url: string | URL, resolutionContext?: ConnectionContext): boolean
  run(connection: ConnectionHandles, resolutionContext?: ConnectionContext): Promise<object | null>
  log(connection: ConnectionHandles): () => void
}

export function socketFallbacksOf(handlers: readonly object[]): ConnectionHandler[] {
  return handlers.flatMap(
    (it: { [SOCKET_FALLBACK]?: ConnectionHandler }) => it[SOCKET_FALLBACK] ?? [],
  )
}
