import { writeSync } from 'node:fs'
import { stampOf } from '../../documents/file-system.ts'

export type FileReport =
  | { readonly type: 'read'; readonly path: string; readonly stamp: string | undefined }
  | { readonly type: 'written'; readonly path: string }

/** The pipe from the mocks' process to the watcher, with a line of JSON for each report. */
export const FILE_REPORTS_FD = 4

/** Call it before reading, so that no edit can fall in between. Says whether the file exists. */
export function reportRead(path: string): boolean {
  const stamp = stampOf(path)
  send({ type: 'read', path, stamp })
  return stamp !== undefined
}

export function reportWritten(path: string): void {
  send({ type: 'written', path })
}

/** At once, and from any thread: the file that is about to run may hang or end the process. */
function send(report: FileReport): void {
  writeSync(FILE_REPORTS_FD, `${JSON.stringify(report)}\n`)
}
