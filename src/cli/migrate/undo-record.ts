// What `migrate --undo` works from. This is a stored format: a change to it needs a new version,
// and test/cli/migrate/undo-records keeps a sample of each one that must still be read.
import { createHash } from 'node:crypto'
import { join } from 'node:path'
import { isRecord } from '../../core/base/json.ts'
import { CliError } from '../command.ts'
import { TextFile } from './text-file.ts'

const VERSION = 1

/** Not in node_modules, which an install may empty. */
export const RECORD_FOLDER = '.standin'

/** One write to one file. */
export interface Change {
  /** From the project's folder, with forward slashes. */
  readonly path: string
  /** The bytes in base64, or null if there was no such file. */
  readonly before: string | null
  /** The SHA-256 of the bytes that were written, in hexadecimal. */
  readonly after: string
}

export interface UndoRecord {
  readonly packageManager: string
  /** Oldest first. A file that was written twice is in it twice. */
  readonly changes: readonly Change[]
}

export function hashOf(bytes: Buffer): string {
  return createHash('sha256').update(bytes).digest('hex')
}

/** Describes how a file goes from the bytes that it was read with to these. */
export function changeOf(file: TextFile, bytes: Buffer, folder: string): Change {
  const before = file.originalBytes?.toString('base64') ?? null
  return { path: file.pathFrom(folder), before, after: hashOf(bytes) }
}

export function readRecord(folder: string): UndoRecord | undefined {
  const { path, text, originalBytes } = recordFile(folder)
  if (!originalBytes) return undefined
  const { version, packageManager, changes } = fieldsOf(text)
  if (typeof version === 'number' && version > VERSION) {
    throw new CliError(`${path} was written by a later standin. Run that one, or delete the file.`)
  }
  const isWhole = Array.isArray(changes) && changes.every(isChange)
  if (version === VERSION && typeof packageManager === 'string' && isWhole) {
    return { packageManager, changes }
  }
  throw new CliError(`${path} is damaged. Delete it, and use version control to go back.`)
}

/** The files that hold a record and keep it out of git. They are not written yet. */
export function filesOfRecord(folder: string, record: UndoRecord): TextFile[] {
  const file = recordFile(folder)
  file.text = `${JSON.stringify({ version: VERSION, ...record }, null, 2)}\n`
  const ignored = new TextFile(join(folder, RECORD_FOLDER, '.gitignore'))
  ignored.text ||= '*\n'
  return [ignored, file]
}

/** It has no extension, or a formatter among the project's checks might object to it. */
function recordFile(folder: string): TextFile {
  return new TextFile(join(folder, RECORD_FOLDER, 'undo'))
}

function fieldsOf(text: string): Record<string, unknown> {
  try {
    return { ...JSON.parse(text) }
  } catch {
    return {}
  }
}

function isChange(value: unknown): value is Change {
  if (!isRecord(value)) return false
  const { path, before, after } = value
  // Node decodes broken base64 without complaint, and the result would be written to the file.
  const isBase64 =
    typeof before === 'string' && Buffer.from(before, 'base64').toString('base64') === before
  return typeof path === 'string' && typeof after === 'string' && (before === null || isBase64)
}
