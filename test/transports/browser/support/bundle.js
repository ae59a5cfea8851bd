import { basename } from 'node:path'
import { fileURLToPath } from 'node:url'
import { gzipSync } from 'node:zlib'

/**
 * Bundles what a typical app imports from a library, as its build would. It is given esbuild,
 * so that the size test and the benchmark each bring their own.
 */
export async function bundleTypicalUse(esbuild, library, folder) {
  const { outputFiles, metafile } = await esbuild.build({
    stdin: {
      contents: `export { http, HttpResponse } from '${library}'
        export { setupWorker } from '${library}/browser'`,
      resolveDir: fileURLToPath(folder),
    },
    bundle: true,
    minify: true,
    format: 'esm',
    splitting: true,
    outdir: '.',
    entryNames: 'library',
    metafile: true,
    write: false,
  })
  const files = Object.fromEntries(
    outputFiles.map(({ path, text }) => [`/${basename(path)}`, text]),
  )
  const atOnce = new Set(['library.js'])
  for (const name of atOnce) {
    for (const { kind, path } of metafile.outputs[name].imports) {
      if (kind === 'import-statement') atOnce.add(path)
    }
  }
  const sizeOf = (paths) =>
    paths.reduce((sum, path) => sum + gzipSync(files[path], { level: 9 }).length, 0)
  return {
    files,
    /** The entry, `/library.js`, with the chunks that it imports statically. */
    gzippedBytes: sizeOf([...atOnce].map((name) => `/${name}`)),
    totalGzippedBytes: sizeOf(Object.keys(files)),
  }
}
