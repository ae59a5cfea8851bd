import { StandinError } from '../../../core/base/errors.ts'
import { CassetteFile } from '../../../sources/har/cassette-file.ts'
import { Recorder } from '../../../sources/har/recorder.ts'
import { toRedactionRules } from '../../../sources/har/redaction-rules.ts'
import { Unrecordable, type Obstacle } from '../../../sources/har/unrecordable.ts'
import type { Upstream } from '../../../transports/http-server/site.ts'

const WAYS_OUT: Record<Obstacle, string> = {
  'large-body': 'Answer it with a handler, or leave --record out.',
  'compressed-body': 'Answer it with a handler, or leave --record out.',
  'redacted-credential': 'Record to a new file, with no recording being served.',
}

/** It only ever adds to the file, so a reload or a restart loses nothing. */
export function recordTo(file: string): Upstream['record'] {
  const recorder = new Recorder(new CassetteFile(file, true), toRedactionRules('--record', true))
  return async (request) => {
    // A client's cache would turn the answer into a 304, which has no body to replay.
    if (/^(GET|HEAD)$/.test(request.method)) {
      for (const name of ['if-none-match', 'if-modified-since']) request.headers.delete(name)
    }
    try {
      return await recorder.record(request)
    } catch (error) {
      if (error instanceof Unrecordable) {
        return {
          status: 502,
          reason: `Not recorded: ${error.message}. ${WAYS_OUT[error.obstacle]}`,
        }
      }
      if (error instanceof StandinError) return { status: 500, reason: error.message }
      throw error
    }
  }
}
