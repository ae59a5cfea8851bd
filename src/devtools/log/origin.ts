import type { Outcome } from '../../core/journal/journal-entry.ts'
import type { Side } from '../../steering/wire.ts'
import type { Entry } from './entry.ts'

export type Tone = 'good' | 'warning' | 'bad' | 'quiet' | 'chosen'

type Look = Outcome | 'forced' | 'offline'

/** How a request came by its answer. It is plain data, so it can outlast the page. */
export interface Origin {
  readonly look: Look
  readonly answerer: string
  /** The name of a GraphQL operation. */
  readonly note: string
  readonly isSocket: boolean
  readonly side?: Side | undefined
}

export const LOOKS: Readonly<Record<Look, readonly [label: string, tone: Tone]>> = {
  pending: ['pending', 'quiet'],
  mocked: ['mocked', 'good'],
  passthrough: ['real', 'quiet'],
  unhandled: ['unhandled', 'warning'],
  error: ['threw', 'bad'],
  failed: ['failed', 'bad'],
  aborted: ['aborted', 'quiet'],
  forced: ['forced', 'chosen'],
  offline: ['offline', 'chosen'],
}

/** A request of the preserved log. Its handler is gone, so it carries what the list said of that. */
export interface EarlierEntry extends Entry {
  readonly origin: Origin
  /** What has ended since: the page that held the mock, or a run of a mock in another process. */
  readonly era: 'page' | 'run'
}

export function isEarlier(entry: Entry): entry is EarlierEntry {
  return 'origin' in entry
}

export function isSocket(entry: Entry): boolean {
  return isEarlier(entry) ? entry.origin.isSocket : entry.frames !== undefined
}

export function originOf(entry: Entry): Origin {
  if (isEarlier(entry)) return entry.origin
  const { answerer, outcome, side } = entry
  const isForced = answerer?.isForced && /mocked|failed/.test(outcome)
  return {
    look: answerer?.kind === 'offline' ? 'offline' : isForced ? 'forced' : outcome,
    answerer: answerer?.label ?? '',
    note: entry.operation?.name ?? '',
    isSocket: isSocket(entry),
    side,
  }
}
