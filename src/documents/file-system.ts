import { StandinError } from '../core/base/errors.ts'
import { nodeGlobals } from '../core/base/platform.ts'

export interface FileSystem {
  readonly fs: typeof import('node:fs')
  readonly path: typeof import('node:path')
  readonly url: typeof import('node:url')
}

export function hasFileSystem(): boolean {
  return typeof globalThis.process?.getBuiltinModule === 'function'
}

/** Node's modules for files. With no `import` of one, this can be bundled for a browser. */
export function fileSystem(name: string): FileSystem {
  if (!hasFileSystem()) {
    throw new StandinError(
      'ERR_STANDIN_WRONG_RUNTIME',
      `${name} is a file, and only Node has files. Import it, and pass its content.`,
    )
  }
  // Node's own `process`, so that a test which mocks `fs` does not hide the file.
  const { process } = nodeGlobals()!
  return {
    fs: process.getBuiltinModule('node:fs'),
    path: process.getBuiltinModule('node:path'),
    url: process.getBuiltinModule('node:url'),
  }
}

/** Differs whenever a file does. Undefined while there is none, or a folder in its place. */
export function stampOf(path: string): string | undefined {
  const { fs } = fileSystem(path)
  try {
    const stats = fs.statSync(path, { throwIfNoEntry: false })
    return stats?.isFile() ? `${stats.ino} ${stats.size} ${stats.mtimeMs}` : undefined
  } catch {
    return undefined
  }
}
