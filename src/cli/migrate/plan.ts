import { mkdirSync, rmSync, writeFileSync } from 'node:fs'
import { dirname } from 'node:path'
import { messageOf } from '../../core/base/errors.ts'
import { CliError } from '../command.ts'
import type { FieldPath, Manifest } from './manifest.ts'
import { linesOf, type TextFile } from './text-file.ts'

/** Something that the command cannot settle, and a person should look at. */
export interface Notice {
  readonly path: string
  readonly line: number
  readonly message: string
}

/** Everything that a migration will do. Nothing is on disk until `writeAll()`. */
export class Plan {
  readonly #notices: Notice[] = []
  readonly #fieldNotices: Array<{ manifest: Manifest; field: FieldPath; message: string }> = []
  readonly #files = new Set<TextFile>()

  get changes(): TextFile[] {
    return [...this.#files].filter((file) => file.isChanged)
  }

  get notices(): Notice[] {
    const ofFields = this.#fieldNotices.map(({ manifest, field, message }) => ({
      path: manifest.path,
      line: manifest.lineAt(manifest.offsetOf(field)),
      message,
    }))
    return [...this.#notices, ...ofFields]
  }

  include(file: TextFile): void {
    this.#files.add(file)
  }

  /** The offset is in the file as it was read. */
  notice(file: TextFile, offset: number, message: string): void {
    const line = linesOf(file.original.slice(0, offset)).length
    const isSame = (it: Notice): boolean =>
      it.path === file.path && it.line === line && it.message === message
    if (!this.#notices.some(isSame)) this.#notices.push({ path: file.path, line, message })
  }

  /** Its line is looked up last, because later edits move the fields of a package.json. */
  noticeField(manifest: Manifest, field: FieldPath, message: string): void {
    this.#fieldNotices.push({ manifest, field, message })
  }
}

/** Writes every file that has changed, or else puts back those that it has written. */
export function writeAll(files: readonly TextFile[]): void {
  const undo: Array<() => void> = []
  for (const file of files.filter(({ isChanged }) => isChanged)) {
    const { path, originalBytes } = file
    try {
      const newFolder = mkdirSync(dirname(path), { recursive: true })
      if (newFolder) undo.push(() => rmSync(newFolder, { recursive: true }))
      // In place, so that the file keeps its mode, its owner and its links.
      const restore = (): void =>
        originalBytes ? writeFileSync(path, originalBytes) : rmSync(path, { force: true })
      try {
        writeFileSync(path, file.toBytes())
      } catch (error) {
        // A full disk fails after the file was emptied.
        if ((error as NodeJS.ErrnoException).syscall === 'write') undo.push(restore)
        throw error
      }
      undo.push(restore)
    } catch (error) {
      for (const step of undo.reverse()) step()
      throw new CliError(
        `${path} cannot be written: ${messageOf(error)}. Nothing was changed. Fix it, and run this again.`,
      )
    }
  }
}
