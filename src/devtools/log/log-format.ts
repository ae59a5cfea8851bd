// Requests as they are kept across a reload, and the way back from that to entries of the list.
import type { Outcome } from '../../core/journal/journal-entry.ts'
import { readVersioned } from '../../steering/choices-format.ts'
import type { ArchiveEntry, ArchiveMessage, Content } from '../export/archive.ts'
import { missingBody, MOST_BODY_BYTES } from '../export/light-entry.ts'
import type { Entry } from './entry.ts'
import { LOOKS, type EarlierEntry, type Origin } from './origin.ts'
import { rebuildRequest, rebuildResponse } from './rebuilt-message.ts'

interface KeptMessage {
  readonly headers: Array<[name: string, value: string]>
  /** Left out if it was binary, long or unfinished. */
  readonly body?: string | undefined
}

export interface KeptRequest {
  /** Only for a mock in another process, whose journal may still hold the request on the next page. */
  readonly id?: string | undefined
  readonly startedAt: number
  readonly duration: number
  readonly outcome: Outcome
  readonly origin: Origin
  readonly request: KeptMessage & { readonly method: string; readonly url: string }
  readonly response?: (KeptMessage & { readonly status: number }) | undefined
}

/** All of the traffic is taken from `redacted`, and none from `entry`. */
export function toKept(entry: Entry, redacted: ArchiveEntry, origin: Origin): KeptRequest {
  const { request, response } = redacted
  const { method, url, postData = { mimeType: '', text: '' } } = request
  return {
    id: entry.remote && entry.id,
    startedAt: entry.startedAt,
    duration: Math.round(entry.duration ?? Date.now() - entry.startedAt),
    outcome: entry.outcome,
    origin,
    request: { method, url, ...messageOf(request, postData) },
    response: response.status
      ? { status: response.status, ...messageOf(response, response.content) }
      : undefined,
  }
}

function messageOf({ headers }: ArchiveMessage, content: Content): KeptMessage {
  const { text = '', comment, encoding, _encoding, params } = content
  const isKept = !(comment || encoding || _encoding || params) && text.length <= MOST_BODY_BYTES
  return { headers: headers.map((it) => [it.name, it.value]), body: isKept ? text : undefined }
}

export function writeLog(requests: readonly KeptRequest[]): string {
  return JSON.stringify({ version: 1, requests })
}

/** Throws if any of it is damaged, which would otherwise come out only as its row is drawn. */
export function readLog(json: string): { requests: KeptRequest[]; entries: EarlierEntry[] } {
  const requests = readVersioned(json).requests as KeptRequest[]
  try {
    return { requests, entries: requests.map(entryOf) }
  } catch {
    throw new Error('It is damaged. Switch "Preserve log" on to start a new one.')
  }
}

function entryOf(kept: KeptRequest, position: number): EarlierEntry {
  const { startedAt, duration, outcome, origin, request, response } = kept
  const texts = [origin.look, origin.answerer, origin.note, request.method]
  if (texts.some((it) => typeof it !== 'string') || !Object.hasOwn(LOOKS, origin.look)) {
    throw new TypeError('A label is missing.')
  }
  return {
    id: String(kept.id ?? `earlier-${position}`),
    era: kept.id === undefined ? 'page' : 'run',
    side: origin.side,
    startedAt: Number(startedAt),
    duration: Number(duration),
    outcome,
    origin,
    request: rebuildRequest(request, () => bodyOf(request)),
    response: response && rebuildResponse(response, () => bodyOf(response)),
    handler: undefined,
    error: undefined,
    diagnosis: undefined,
    operation: undefined,
    decoded: undefined,
    frames: undefined,
  }
}

/** As in the journal, reading a body that was not kept fails. */
function bodyOf({ body }: KeptMessage): ReadableStream<Uint8Array> {
  return body === undefined ? missingBody() : new Blob([body]).stream()
}
