import { stampOf } from '../../documents/file-system.ts'
import type { FileReport } from './file-reports.ts'

const INTERVAL_MS = 100

/**
 * The files that one version of the mocks came from. They are polled, which also works for a file
 * that is replaced on saving, that does not exist yet, or that is in a container's shared folder.
 */
export class WatchedFiles {
  readonly #stamps = new Map<string, string | undefined>()
  /** Mocks that keep their state in a file must not be reloaded for it. */
  readonly #written = new Set<string>()

  note(report: FileReport): void {
    if (report.type === 'written') this.#written.add(report.path)
    else if (!this.#stamps.has(report.path)) this.#stamps.set(report.path, report.stamp)
  }

  isWritten(path: string): boolean {
    return this.#written.has(path)
  }

  /** Those that have changed since the last call. */
  poll(): string[] {
    const changed: string[] = []
    for (const [path, before] of this.#stamps) {
      const stamp = this.#written.has(path) ? before : stampOf(path)
      if (stamp !== before) changed.push(path)
      this.#stamps.set(path, stamp)
    }
    return changed
  }
}

/** Calls `onChange` once a burst of changes is over. */
export function watch(files: () => WatchedFiles, onChange: (path: string) => void): void {
  let pending: string[] = []
  setInterval(() => {
    const changed = files().poll()
    if (changed.length > 0) return void pending.push(...changed)
    // Asked only now, because a change can be seen before the report of who made it.
    const edited = pending.find((path) => !files().isWritten(path))
    pending = []
    if (edited) onChange(edited)
  }, INTERVAL_MS).unref()
}
