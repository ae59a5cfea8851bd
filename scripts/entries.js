// The one list of import paths. `npm run build` derives package.json's `exports` and
// `typesVersions` from it. The path `a/b` is built from `src/entries/a-b.ts`.
import { readFileSync, writeFileSync } from 'node:fs'

/** React Native gets the CommonJS build of these, so that Metro never bundles both builds. */
const IN_EVERY_RUNTIME = [
  '.',
  'http',
  'graphql',
  'ws',
  'sse',
  'legacy',
  'native',
  'router',
  'openapi',
  'graphql-schema',
  'har',
  'rpc',
  'llm',
  'storybook',
  'storybook/preview',
  'utils/bypass',
  'utils/delay',
  'utils/get-clean-url-string',
  'utils/get-response',
  'utils/is-common-asset-request',
  'utils/passthrough',
]

const ELSEWHERE = [
  'node',
  'browser',
  'devtools',
  'register',
  'vite',
  'next',
  'vitest',
  'jest',
  'playwright',
  'cypress',
  'storybook/preset',
  'web-dev-server',
]

/** msw's other paths for the same entries. */
const ALIASES = { 'core/http': 'http', 'core/graphql': 'graphql', 'core/ws': 'ws' }

const fileOf = (path) => (path === '.' ? 'index' : path.replace('/', '-'))

function conditionsOf(path) {
  const file = `./dist/${fileOf(path)}`
  const commonJs = { types: `${file}.d.cts`, default: `${file}.cjs` }
  return {
    ...(IN_EVERY_RUNTIME.includes(path) && { 'react-native': commonJs }),
    import: { types: `${file}.d.mts`, default: `${file}.mjs` },
    default: commonJs,
  }
}

export function writeEntriesToManifest() {
  const paths = [...IN_EVERY_RUNTIME, ...ELSEWHERE].map((path) => [path, path])
  const conditions = [...paths, ...Object.entries(ALIASES)].map(([path, entry]) => [
    path,
    conditionsOf(entry),
  ])
  const text = readFileSync('package.json', 'utf8')
  const manifest = JSON.parse(text)
  manifest.exports = {
    ...Object.fromEntries(
      conditions.map(([path, value]) => [path === '.' ? path : `./${path}`, value]),
    ),
    './vite/client': { types: './dist/vite-client.d.cts' },
    './mockServiceWorker.js': './dist/worker/mockServiceWorker.js',
    './package.json': './package.json',
  }
  // For TypeScript's older module resolution, which ignores `exports`.
  manifest.typesVersions['*'] = {
    ...Object.fromEntries(
      conditions.slice(1).map(([path, value]) => [path, [value.default.types]]),
    ),
    'vite/client': ['./dist/vite-client.d.cts'],
    'mockServiceWorker.js': ['./dist/worker/mockServiceWorker.d.ts'],
  }
  const updated = `${JSON.stringify(manifest, null, 2)}\n`
  if (updated !== text) writeFileSync('package.json', updated)
}

/**
 * Gives each ES module the declarations of its CommonJS twin. TypeScript tells classes with
 * private members apart by where they are declared, so with two copies a CommonJS package's
 * handlers would not fit an ES module's server.
 */
export function writeModuleDeclarations() {
  for (const file of [...IN_EVERY_RUNTIME, ...ELSEWHERE].map(fileOf)) {
    if (/^export (default|=)|\bas default\b/m.test(readFileSync(`dist/${file}.d.cts`, 'utf8'))) {
      throw new Error(`"export *" leaves out the default export of ${file}. Declare it here.`)
    }
    writeFileSync(`dist/${file}.d.mts`, `export * from './${file}.cjs'\n`)
  }
}
