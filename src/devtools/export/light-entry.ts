import { isEndless } from '../../steering/repeated-answer.ts'
import type { Entry } from '../log/entry.ts'
import { peekBody } from '../log/peek-body.ts'
import { typeOf } from '../log/resource-type.ts'

export const MOST_BODY_BYTES = 20_000

/** The entry without what is slow to redact: frames, and a response that is long, endless or a file. */
export function lightEntry(entry: Entry): Entry {
  const { response, remote } = entry
  const keepsBody = typeOf(entry) === 'api' && !isEndless(response?.headers.get('content-type'))
  const light = {
    ...entry,
    frames: undefined,
    remote: remote && {
      responseSize: () => remote.responseSize(),
      loadBodies: () => remote.loadBodies(keepsBody ? MOST_BODY_BYTES : 0),
      loadDecoded: async () => {},
      loadFrames: async () => {},
    },
  }
  if (!response) return light
  const { status, statusText, headers } = response
  const isShort = (remote?.responseSize() ?? 0) <= MOST_BODY_BYTES
  const body = keepsBody && isShort ? peekBody(entry, MOST_BODY_BYTES) : missingBody()
  return { ...light, response: { status, statusText, headers, body } as Response }
}

/** It fails when it is read, which is how the journal shows a body that it did not keep. */
export function missingBody(): ReadableStream {
  return new ReadableStream({ start: (it) => it.error(new Error('The body was not kept.')) })
}
