import type { JournalEntry } from '../../core/journal/journal-entry.ts'
import { formatDuration } from '../choices/describe.ts'
import { measure } from '../log/body-size.ts'
import { isEarlier, LOOKS, originOf, type Tone } from '../log/origin.ts'
import type { Steering } from '../steering/steering.ts'
import { plural } from './dom.ts'

/** A request in a few words, for its row and for the filter. */
export interface Summary {
  readonly method: string
  readonly address: string
  /** A GraphQL operation, the count of a socket's frames, or that an earlier page made it. */
  readonly note: string
  readonly answerer: string
  readonly status: string
  readonly outcome: string
  readonly tone: Tone
  /** A function, so that filtering the list does not set off a count of every body. */
  size(): number | undefined
  readonly duration: number | undefined
  readonly time: string
  readonly isFailure: boolean
}

/** Reading an entry's request or response builds one, which is too slow for every row and frame. */
const heads = new WeakMap<JournalEntry, { method: string; url: string; status?: number }>()

export function summarise(entry: JournalEntry, steering: Steering): Summary {
  const { duration, frames } = entry
  const head = heads.get(entry) ?? { method: entry.request.method, url: entry.request.url }
  heads.set(entry, head)
  const status = (head.status ??= entry.response?.status)
  const origin = originOf(entry, steering)
  const [outcome, tone] = LOOKS[origin.look]
  const isLocal = head.url.startsWith(`${location.origin}/`)
  const note = frames ? plural(frames.length, 'frame') : origin.note
  return {
    method: origin.isSocket ? 'WS' : head.method,
    address: isLocal ? head.url.slice(location.origin.length) : head.url.replace(/^\w+:\/\//, ''),
    note: isEarlier(entry) ? `${note} (earlier page)`.trim() : note,
    answerer: origin.answerer,
    status: status ? String(status) : duration === undefined ? '…' : '–',
    outcome,
    tone,
    size: () => measure(entry),
    duration,
    time: duration === undefined ? '' : formatDuration(duration),
    isFailure: status === undefined ? duration !== undefined : status >= 400,
  }
}
