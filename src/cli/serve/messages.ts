import type { Chosen } from '../../transports/control/chosen.ts'

/** From the process that holds the port, to the one that runs the mocks. */
export type Order =
  /** Comes with a socket. */
  | 'serve'
  /** Newer mocks are loading, so connections are to be kept alive no longer. */
  | 'drain'
  /** Newer mocks have taken over. */
  | 'retire'
  | 'stop'
  /** What clients chose under earlier mocks. */
  | { readonly chosen: Chosen }
  /** Why newer mocks did not load, for the panel to show. */
  | { readonly problem: string }

/** The other way. */
export type Report =
  | { readonly type: 'loaded'; readonly routes: readonly string[] }
  | { readonly type: 'failed'; readonly problem: string }
  /** A client has changed a choice. */
  | { readonly type: 'steered'; readonly chosen: Chosen }
  /** No request will reach these mocks any more. */
  | { readonly type: 'retired' }

/** Holds the control API's token. Unlike an argument, it is not shown to the machine's other users. */
export const TOKEN_VARIABLE = 'STANDIN_CONTROL_TOKEN'

/** How long requests that are under way may go on after a reload. */
export const GRACE_MS = 5000
