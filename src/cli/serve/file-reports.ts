import { statSync, writeSync } from 'node:fs'

export type FileReport =
  | { readonly type: 'read'; readonly path: string; readonly stamp: string }
  | { readonly type: 'written'; readonly path: string }

/** The pipe from the mocks' process to the watcher, with a line of JSON for each report. */
export const FILE_REPORTS_FD = 4

const NO_FILE = 'none'

/** Differs whenever a file does. */
export function stampOf(path: string): string {
  try {
    const stats = statSync(path, { throwIfNoEntry: false })
    return stats?.isFile() ? `${stats.ino} ${stats.size} ${stats.mtimeMs}` : NO_FILE
  } catch {
    return NO_FILE
  }
}

/** Call it before reading, so that no edit can fall in between. Says whether the file exists. */
export function reportRead(path: string): boolean {
  const stamp = stampOf(path)
  send({ type: 'read', path, stamp })
  return stamp !== NO_FILE
}

export function reportWritten(path: string): void {
  send({ type: 'written', path })
}

/** At once, and from any thread: the file that is about to run may hang or end the process. */
function send(report: FileReport): void {
  writeSync(FILE_REPORTS_FD, `${JSON.stringify(report)}\n`)
}
