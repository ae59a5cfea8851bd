// A browser stops an idle worker, and with it all it knew. So each page writes what the worker must
// remember into the names of Web Locks. They last exactly as long as the page, and unlike a cache
// or a database, no app clears them.
import { PROTOCOL } from './protocol.ts'

/** Shared by every page that is mocking or about to. While it is held, the worker stays. */
export const IN_USE_LOCK = 'standin'

export type LockRecord =
  /** A page that has handlers. `run` tells one `start()` from the next. */
  | { kind: 'host'; clientId: string; navigations: boolean; run: string }
  /** A Web Worker that uses the handlers of `parentId`. */
  | { kind: 'child'; clientId: string; parentId: string }

const PREFIX = `standin/${PROTOCOL} `

export function toLockName(record: LockRecord): string {
  return PREFIX + JSON.stringify(record)
}

export function fromLockName(name: string): LockRecord | undefined {
  return name.startsWith(PREFIX) ? JSON.parse(name.slice(PREFIX.length)) : undefined
}
