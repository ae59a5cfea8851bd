import type { Side } from '../../steering/wire.ts'
import { formatDuration } from '../choices/describe.ts'
import { measure } from '../log/body-size.ts'
import type { Entry } from '../log/entry.ts'
import { isEarlier, LOOKS, originOf, type Tone } from '../log/origin.ts'
import { plural } from './dom.ts'

/** A request in a few words, for its row and for the filter. */
export interface Summary {
  readonly method: string
  readonly address: string
  /** A GraphQL operation, the count of a socket's frames, or that an earlier page made it. */
  readonly note: string
  readonly side: Side | undefined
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
const heads = new WeakMap<Entry, { method: string; url: string; status?: number }>()

export function summarise(entry: Entry): Summary {
  const { duration, frameCount, side } = entry
  const head = heads.get(entry) ?? { method: entry.request.method, url: entry.request.url }
  heads.set(entry, head)
  const status = (head.status ??= entry.response?.status)
  const origin = originOf(entry)
  const [outcome, tone] = LOOKS[origin.look]
  const isLocal = head.url.startsWith(`${location.origin}/`)
  const note = frameCount === undefined ? origin.note : plural(frameCount, 'frame')
  return {
    method: origin.isSocket ? 'WS' : head.method,
    address: isLocal ? head.url.slice(location.origin.length) : head.url.replace(/^\w+:\/\//, ''),
    note: isEarlier(entry) ? `${note} (earlier ${entry.era})`.trim() : note,
    side,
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
