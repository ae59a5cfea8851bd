// For the tools that serve the worker file, or copy it into a build.
import { builtin } from '../node/builtins.ts'
import { WORKER_FILE } from './protocol.ts'

/** Where it is in `dist`. */
export const BUILT_WORKER: string = `worker/${WORKER_FILE}`

/** Found by place and not by name, because the package may be installed under an alias. */
export function ownFile(name: string): string {
  const path = builtin('path')
  // This code is built into `dist/esm` and `dist/cjs`.
  return path.join(import.meta.dirname, '..', name).replaceAll(path.sep, '/')
}

export function readWorkerFile(): string {
  return builtin('fs').readFileSync(ownFile(BUILT_WORKER), 'utf8')
}
