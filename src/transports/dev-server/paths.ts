// What a page asks of its dev server. The page's code comes from that server, so this has no version.
const DEV_PATH = '/__standin/dev/'

export const PATHS = {
  /** Starts the relay. It is the first script of every page. */
  script: `${DEV_PATH}page.js`,
  /** The second script, which does not arrive until the page has opened its channel. */
  gate: `${DEV_PATH}gate.js`,
  /** Asked for by a page with JavaScript switched off, which will never open a channel. */
  noScript: `${DEV_PATH}no-script.css`,
  worker: `${DEV_PATH}mockServiceWorker.js`,
  /** The WebSocket that carries the page's requests to other origins. */
  channel: `${DEV_PATH}channel`,
  /** A POST asks what is to become of an app's WebSocket, and a handshake opens it. */
  socket: `${DEV_PATH}socket`,
  /** Stands for the URL of another origin to which a mocked redirect leads. */
  redirect: `${DEV_PATH}redirect`,
  /** Gives mocked cookies to the browser, since a script cannot set those that are HttpOnly. */
  cookies: `${DEV_PATH}cookies`,
} as const

export function isDevPath(pathname: string): boolean {
  return pathname.startsWith(DEV_PATH)
}

/** What the server tells a page unasked. */
export interface Notice {
  /** Why the latest edit of the handlers is not in use. */
  readonly problem: string | undefined
}
