import type { JournalEntry, Outcome } from '../../core/journal/journal-entry.ts'
import { labelOfRoute } from '../choices/choices.ts'
import { formatDuration } from '../choices/describe.ts'
import { labelOf } from '../steering/listed-handler.ts'
import type { Source, Steering } from '../steering/steering.ts'
import { plural } from './dom.ts'

export type Tone = 'good' | 'warning' | 'bad' | 'quiet' | 'chosen'

/** A request in a few words, for its row and for the filter. */
export interface Summary {
  readonly method: string
  readonly address: string
  /** A GraphQL operation, or the count of a socket's frames. */
  readonly note: string
  readonly answerer: string
  readonly status: string
  readonly outcome: string
  readonly tone: Tone
  readonly time: string
  readonly isFailure: boolean
}

const LOOKS: Readonly<Record<Outcome, readonly [label: string, tone: Tone]>> = {
  pending: ['pending', 'quiet'],
  mocked: ['mocked', 'good'],
  passthrough: ['real', 'quiet'],
  unhandled: ['unhandled', 'warning'],
  error: ['threw', 'bad'],
  failed: ['failed', 'bad'],
  aborted: ['aborted', 'quiet'],
}

/** Reading an entry's request or response builds one, which is too slow for every row and frame. */
const heads = new WeakMap<JournalEntry, { method: string; url: string; status?: number }>()

export function summarise(entry: JournalEntry, steering: Steering): Summary {
  const { duration, operation, frames } = entry
  const head = heads.get(entry) ?? { method: entry.request.method, url: entry.request.url }
  heads.set(entry, head)
  const status = (head.status ??= entry.response?.status)
  const isChosen = steering.wasForced(entry) && /mocked|failed/.test(entry.outcome)
  const source = steering.sourceOf(entry)
  const isOffline = source === 'offline'
  const [outcome, tone] =
    isChosen || isOffline
      ? [isOffline ? 'offline' : 'forced', 'chosen' as const]
      : LOOKS[entry.outcome]
  const isLocal = head.url.startsWith(`${location.origin}/`)
  return {
    method: frames ? 'WS' : head.method,
    address: isLocal ? head.url.slice(location.origin.length) : head.url.replace(/^\w+:\/\//, ''),
    note: frames ? plural(frames.length, 'frame') : (operation?.name ?? ''),
    answerer: source ? labelOfSource(source) : '',
    status: status ? String(status) : duration === undefined ? '…' : '–',
    outcome,
    tone,
    time: duration === undefined ? '' : formatDuration(duration),
    isFailure: status === undefined ? duration !== undefined : status >= 400,
  }
}

export function labelOfSource(source: Source): string {
  if (source === 'offline') return 'The panel’s Offline switch'
  return 'reply' in source ? labelOfRoute(source) : labelOf(source)
}
