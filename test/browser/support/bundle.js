import { fileURLToPath } from 'node:url'
import { gzipSync } from 'node:zlib'

/**
 * Bundles what a typical app imports from a library, as its build would. It is given esbuild,
 * so that the size test and the benchmark each bring their own.
 */
export async function bundleTypicalUse(esbuild, library, folder) {
  const { outputFiles } = await esbuild.build({
    stdin: {
      contents: `export { http, HttpResponse } from '${library}'
        export { setupWorker } from '${library}/browser'`,
      resolveDir: fileURLToPath(folder),
    },
    bundle: true,
    minify: true,
    format: 'esm',
    write: false,
  })
  const [{ text }] = outputFiles
  return { code: text, gzippedBytes: gzipSync(text, { level: 9 }).length }
}
