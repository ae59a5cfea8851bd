import type { JournalEntry, Outcome } from '../../core/journal/journal-entry.ts'
import { labelOfRoute } from '../choices/choices.ts'
import { labelOf } from '../steering/listed-handler.ts'
import type { Source, Steering } from '../steering/steering.ts'

export type Tone = 'good' | 'warning' | 'bad' | 'quiet' | 'chosen'

type Look = Outcome | 'forced' | 'offline'

/** How a request came by its answer. It is plain data, so it can outlast the page. */
export interface Origin {
  readonly look: Look
  readonly answerer: string
  /** The name of a GraphQL operation. */
  readonly note: string
  readonly isSocket: boolean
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

/** A request of an earlier page. Its handler is gone, so it carries what the list said of that. */
export interface EarlierEntry extends JournalEntry {
  readonly origin: Origin
}

export function isEarlier(entry: JournalEntry): entry is EarlierEntry {
  return 'origin' in entry
}

export function isSocket(entry: JournalEntry): boolean {
  return isEarlier(entry) ? entry.origin.isSocket : entry.frames !== undefined
}

export function originOf(entry: JournalEntry, steering: Steering): Origin {
  if (isEarlier(entry)) return entry.origin
  const source = steering.sourceOf(entry)
  const isForced = steering.wasForced(entry) && /mocked|failed/.test(entry.outcome)
  return {
    look: source === 'offline' ? 'offline' : isForced ? 'forced' : entry.outcome,
    answerer: source ? labelOfSource(source) : '',
    note: entry.operation?.name ?? '',
    isSocket: isSocket(entry),
  }
}

export function labelOfSource(source: Source): string {
  if (source === 'offline') return 'The panel’s Offline switch'
  return 'reply' in source ? labelOfRoute(source) : labelOf(source)
}
