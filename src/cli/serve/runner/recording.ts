import { CassetteFile } from '../../../sources/har/cassette-file.ts'
import { Recorder } from '../../../sources/har/recorder.ts'
import { toRedactionRules } from '../../../sources/har/redaction-rules.ts'

/** It only ever adds to the file, so a reload or a restart loses nothing. */
export function recorderFor(file: string): Recorder {
  return new Recorder(new CassetteFile(file, true), toRedactionRules('--record', true))
}
