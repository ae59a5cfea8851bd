import { existsSync, readdirSync, rmdirSync, rmSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { messageOf } from '../../core/base/errors.ts'
import { CliError } from '../command.ts'
import { LOCKFILES } from './package-manager.ts'
import { writeAll } from './plan.ts'
import { paragraphs } from './report.ts'
import { TextFile } from './text-file.ts'
import {
  filesOfRecord,
  hashOf,
  readRecord,
  RECORD_FOLDER,
  type Change,
  type UndoRecord,
} from './undo-record.ts'

/** Restores each file that is still as the migration left it. Gives the text to print. */
export function undoMigration(folder: string, isDryRun: boolean): string {
  const record = readRecord(folder)
  if (!record) {
    throw new CliError(
      `There is no migration to undo: ${join(folder, RECORD_FOLDER)} has no record.`,
    )
  }
  const done: string[] = []
  const edited: string[] = []
  for (const path of new Set(record.changes.map((change) => change.path))) {
    const changes = record.changes.filter((change) => change.path === path)
    const original = changes[0]!.before
    const current = new TextFile(join(folder, path)).originalBytes?.toString('base64') ?? null
    if (current === original) continue
    if (changes.reduceRight(revert, current) !== original) {
      edited.push(path)
      continue
    }
    if (!isDryRun) restore(join(folder, path), original)
    const [would, did] = original === null ? ['remove', 'Removed'] : ['restore', 'Restored']
    done.push(`${isDryRun ? `Would ${would}` : did} ${path}`)
  }
  if (!isDryRun) keepOnly(edited, record, folder)

  const left = [
    ...edited.map((path) => `  ${path}  It has been edited since.`),
    ...lockfilesOutside(record, folder).map(
      (path) =>
        `  ${path}  If you have installed since, restore it from version control to get the same msw.`,
    ),
  ]
  return paragraphs(done, left.length > 0 ? ['Left as it is:', ...left] : [], [
    isDryRun ? 'Nothing was written.' : `Now run "${record.packageManager} install".`,
  ])
}

/** A change is taken back only from the very bytes that it wrote. */
function revert(content: string | null, { before, after }: Change): string | null {
  return content !== null && hashOf(Buffer.from(content, 'base64')) === after ? before : content
}

function restore(path: string, content: string | null): void {
  try {
    if (content === null) rmSync(path)
    else writeFileSync(path, content, 'base64')
  } catch (error) {
    throw new CliError(
      `${path} cannot be restored: ${messageOf(error)}. Fix it, and run this again for the rest.`,
    )
  }
}

/** An edited file stays on record, so that it can still be restored once the edit is taken back. */
function keepOnly(paths: readonly string[], record: UndoRecord, folder: string): void {
  const changes = record.changes.filter(({ path }) => paths.includes(path))
  const files = filesOfRecord(folder, { ...record, changes })
  if (changes.length > 0) return writeAll(files)
  for (const { path } of files) rmSync(path, { force: true })
  const place = join(folder, RECORD_FOLDER)
  if (readdirSync(place).length === 0) rmdirSync(place)
}

/** Only `--verify` installs, so only then is it known what an install did to the lockfile. */
function lockfilesOutside({ changes }: UndoRecord, folder: string): string[] {
  return Object.keys(LOCKFILES).filter(
    (name) => existsSync(join(folder, name)) && !changes.some(({ path }) => path === name),
  )
}
