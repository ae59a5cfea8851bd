import { mkdirSync, rmSync, writeFileSync } from 'node:fs'
import { dirname } from 'node:path'
import { messageOf } from '../../core/errors.ts'
import { CliError } from '../command.ts'
import type { TextFile } from './text-file.ts'

/** Something that the command cannot settle, and a person should look at. */
export interface Notice {
  readonly path: string
  readonly line: number
  readonly message: string
}

/** Everything that a migration will do. Nothing is on disk until `write()`. */
export class Plan {
  readonly notices: Notice[] = []
  readonly #files = new Set<TextFile>()

  get changes(): TextFile[] {
    return [...this.#files].filter((file) => file.isChanged)
  }

  include(file: TextFile): void {
    this.#files.add(file)
  }

  notice(file: TextFile, offset: number, message: string): void {
    const line = file.lineAt(offset)
    const isSame = (it: Notice): boolean =>
      it.path === file.path && it.line === line && it.message === message
    if (!this.notices.some(isSame)) this.notices.push({ path: file.path, line, message })
  }

  /** Writes every change, or else puts back those that it has made. */
  write(): void {
    const undo: Array<() => void> = []
    for (const file of this.changes) {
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
}
