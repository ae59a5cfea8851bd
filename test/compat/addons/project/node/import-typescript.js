import { join } from 'node:path'
import { pathToFileURL } from 'node:url'
import { buildSync } from 'esbuild'

const project = join(import.meta.dirname, '..')

/** Generated code imports its neighbours without an extension, which Node alone does not resolve. */
export function importTypeScript(file) {
  const outfile = join(project, 'generated/built', `${file}.mjs`)
  buildSync({
    entryPoints: [join(project, file)],
    outfile,
    bundle: true,
    packages: 'external',
    format: 'esm',
  })
  return import(pathToFileURL(outfile))
}
