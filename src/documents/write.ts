import { nodeGlobals } from '../core/base/platform.ts'
import { fileSystem, type FileSystem } from './file-system.ts'

/** Windows refuses with one of these to replace a file that any program has open. */
const FILE_IN_USE: ReadonlySet<unknown> = new Set(['EPERM', 'EACCES', 'EBUSY'])
const PAUSE_MILLISECONDS = 20
/** About three seconds in all, so that the error comes before a test's usual limit of five. */
const RETRIES = 150

/** Whenever the process dies, the file holds either all of the old text or all of the new. */
export function writeAtomically(file: string, text: string): void {
  const { fs, path } = fileSystem(file)
  // Renaming over a link would replace the link, and not the file that it points to.
  const target = fs.existsSync(file) ? fs.realpathSync(file) : path.resolve(file)
  const mode = fs.statSync(target, { throwIfNoEntry: false })?.mode
  const unique = Math.random().toString(36).slice(2)
  // Beside the target, because a rename is atomic only within one file system.
  const draft = path.join(path.dirname(target), `.standin-${unique}.tmp`)
  fs.mkdirSync(path.dirname(target), { recursive: true })
  try {
    fs.writeFileSync(draft, text, { flag: 'wx', flush: true, mode })
    replaceWhenFree(fs, draft, target)
  } catch (error) {
    fs.rmSync(draft, { force: true })
    throw error
  }
}

/** A virus scanner, an indexer or an editor opens a file whenever it changes, but not for long. */
function replaceWhenFree(fs: FileSystem['fs'], draft: string, target: string): void {
  const { process, Atomics, SharedArrayBuffer } = nodeGlobals()!
  for (let retries = 0; ; retries++) {
    try {
      return fs.renameSync(draft, target)
    } catch (error) {
      const { code } = error as NodeJS.ErrnoException
      if (process.platform !== 'win32' || !FILE_IN_USE.has(code)) throw error
      if (retries === RETRIES) {
        throw new Error(`another program keeps it open, or it is read-only (${code})`, {
          cause: error,
        })
      }
      // The one way to pause without giving up the thread.
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, PAUSE_MILLISECONDS)
    }
  }
}
