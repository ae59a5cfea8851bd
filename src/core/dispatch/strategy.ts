import type { ConnectionHandles } from '../exchange/connection-handles.ts'
import type { Exchange } from '../exchange/exchange.ts'

/** A request or a WebSocket connection that no handler matched. */
export type UnhandledFrame = FrameControls &
  (
    | { protocol: 'http'; data: { id: string; request: Request } }
    | { protocol: 'ws'; data: { connection: ConnectionHandles } }
  )

export interface FrameControls {
  /** Lets the request go to the real network, which also happens if the callback does nothing. */
  passthrough(): void
  /** Refuses the request, and prints nothing. */
  errorWith(reason?: unknown): void
  getUnhandledMessage(): Promise<string>
}

/** `defaults.error()` refuses the request or connection, as `'error'` does. */
export type UnhandledFrameCallback = (args: {
  frame: UnhandledFrame
  defaults: { warn(): void; error(): void }
}) => unknown

export type UnhandledFrameStrategy = 'warn' | 'error' | 'bypass'

export type UnhandledFrameHandle = UnhandledFrameStrategy | UnhandledFrameCallback

export function frameOf(exchange: Exchange, controls: FrameControls): UnhandledFrame {
  const connection = exchange.incoming.webSocket?.connection
  return connection
    ? { ...controls, protocol: 'ws', data: { connection } }
    : { ...controls, protocol: 'http', data: { id: exchange.id, request: exchange.request } }
}

/**
 * `print.error()` refuses the request, as `'error'` does, and a thrown `Response` answers it.
 * Any other throw gives the client a 500. Otherwise the request goes to the real network.
 */
export type UnhandledRequestCallback = (
  request: Request,
  print: { warning(): void; error(): void },
) => unknown

export type UnhandledRequestStrategy = 'warn' | 'error' | 'bypass' | UnhandledRequestCallback

/** What `onUnhandledRequest` or `onUnhandledFrame` becomes in a mock's settings. */
export type Strategy = UnhandledRequestStrategy | { readonly onFrame: UnhandledFrameCallback }
