import type { JournalEntry } from '../../core/journal/journal-entry.ts'
import { peekBody } from '../log/peek-body.ts'
import { typeOf } from '../log/resource-type.ts'
import { isEndless } from './read-body.ts'

export const MOST_BODY_BYTES = 20_000

/** The entry without what is slow to redact: frames, and a response that is long, endless or a file. */
export function lightEntry(entry: JournalEntry): JournalEntry {
  const { response } = entry
  if (!response) return { ...entry, frames: undefined }
  const { status, statusText, headers } = response
  const body =
    typeOf(entry) === 'api' && !isEndless(response)
      ? peekBody(entry, MOST_BODY_BYTES)
      : missingBody()
  return {
    ...entry,
    frames: undefined,
    response: { status, statusText, headers, body } as Response,
  }
}

/** It fails when it is read, which is how the journal shows a body that it did not keep. */
export function missingBody(): ReadableStream {
  return new ReadableStream({ start: (it) => it.error(new Error('The body was not kept.')) })
}
