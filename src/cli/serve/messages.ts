/** From the process that holds the port, to the one that runs the mocks. */
export type Order =
  /** Comes with a socket. */
  | 'serve'
  /** Newer mocks are loading, so connections are to be kept alive no longer. */
  | 'drain'
  /** Newer mocks have taken over. */
  | 'retire'
  | 'stop'

/** The other way. */
export type Report =
  | { readonly type: 'loaded'; readonly routes: readonly string[] }
  | { readonly type: 'failed'; readonly problem: string }
  /** No request will reach these mocks any more. */
  | { readonly type: 'retired' }

/** How long requests that are under way may go on after a reload. */
export const GRACE_MS = 5000
