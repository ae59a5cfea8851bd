import type { JournalEntry } from '../../core/journal/journal-entry.ts'
import type { Answerer } from '../../steering/views.ts'
import type { Side } from '../../steering/wire.ts'

/** A request in the list. The panel reads `answerer`, since no `handler` can leave its process. */
export interface Entry extends JournalEntry {
  readonly answerer?: Answerer | undefined
  /** Only where one mock answers both a server and its pages. */
  readonly side?: Side | undefined
  /** For a WebSocket. `frames` may hold fewer, until they are loaded. */
  readonly frameCount?: number | undefined
  /** Differs after each change to `decoded`. */
  readonly decodedRevision?: number | undefined
  /** For a request whose content is in another process. Reading a body fetches it. */
  readonly remote?: RemoteContent | undefined
}

export interface RemoteContent {
  /** In bytes, once the response's body is whole. */
  responseSize(): number | undefined
  /** Fetches the bodies as far as they have come, bar a response of over `mostBytes`. */
  loadBodies(mostBytes?: number): Promise<unknown>
  /** Brings the entry's `decoded` up to date. Until the first call, both its parts are undefined. */
  loadDecoded(): Promise<void>
  loadFrames(): Promise<void>
}

/** Changes whenever what is shown of the entry does, its frames and decoded bodies aside. */
export function stageOf(entry: Entry): string {
  const { id, outcome, duration, handler } = entry
  return `${id} ${outcome} ${duration !== undefined} ${(handler ?? entry.answerer) !== undefined}`
}

export function stateOf(entry: Entry): string {
  return `${stageOf(entry)} ${entry.frameCount} ${entry.decodedRevision} ${entry.remote?.responseSize()}`
}
