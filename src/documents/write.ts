import { fileSystem } from './file-system.ts'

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
    fs.renameSync(draft, target)
  } catch (error) {
    fs.rmSync(draft, { force: true })
    throw error
  }
}
