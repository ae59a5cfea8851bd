import { invalidOption } from '../../core/base/option-check.ts'
import { builtin } from '../../transports/node/builtins.ts'

const ENDINGS = ['', '.ts', '.js', '.mts', '.mjs', '.tsx', '.jsx', '/index.ts', '/index.js']

/** The module that the option `handlers` names, in `root` or else in the project's folder above it. */
export function findHandlersFile(caller: string, given: string, root: string): string {
  const { existsSync, realpathSync, statSync } = builtin('fs')
  const { dirname, join, resolve } = builtin('path')
  // Nuxt makes its `app` folder the root.
  const folders = existsSync(join(root, 'package.json')) ? [root] : [root, dirname(root)]
  const found = folders
    .flatMap((folder) => ENDINGS.map((ending) => resolve(folder, given) + ending))
    .find((path) => existsSync(path) && statSync(path).isFile())
  if (found) return realpathSync(found)
  throw invalidOption(
    `${caller} found no module at ${resolve(folders.at(-1)!, given)}. Give "handlers" as a path from ${folders.at(-1)}.`,
  )
}
