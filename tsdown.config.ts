import { cpSync, readdirSync, readFileSync, writeFileSync } from 'node:fs'
import { resolve } from 'node:path'
import { defineConfig, type UserConfig } from 'tsdown'
import { CHUNK_GROUPS, LAZY_CHUNKS } from './scripts/chunks.js'
import { writeEntriesToManifest, writeModuleDeclarations } from './scripts/entries.js'
import { lazyChunks } from './scripts/lazy-chunks.js'
import { exportChunkDeclarations } from './scripts/export-chunk-declarations.js'

/** Built into `dist`, so that the package has no dependencies and `require` works everywhere. */
const BUNDLED = [
  '@0no-co/graphql.web',
  '@eslint-community/regexpp',
  '@hyperjump/json-schema-formats',
  'cookie-es',
  'eventsource-parser',
  'jsonc-parser',
  'path-to-regexp',
  'yaml',
]
const BUNDLED_IN_CLI = [
  'js-tokens',
  'get-tsconfig',
  'resolve-pkg-maps',
  'sucrase',
  '@jridgewell/gen-mapping',
  '@jridgewell/sourcemap-codec',
  '@jridgewell/trace-mapping',
  '@jridgewell/resolve-uri',
  'lines-and-columns',
  'ts-interface-checker',
]

/** Their Unicode tables and URI parser would be bundled although nothing uses them. */
const PURE_BUT_UNMARKED = /node_modules[\\/](@hyperjump|idn-hostname|punycode)/

/** An entry that uses parts of it imports all of it, or `standin/node` would be split into more files. */
const NODE_TRANSPORT = /transports[\\/]node[\\/]interception\.ts$/

/** The bundler drops a reference, and an import that names nothing. */
const DECLARATION_BANNERS: Record<string, string | undefined> = {
  // A project that imports the plugin gets the types of its virtual module.
  'vite.d.cts': '/// <reference path="./vite-client.d.cts" />',
  // CommonJS declarations see Vitest through a file that TypeScript augments only if it is imported.
  'vitest.d.cts': "import 'vitest'",
}

/** One character outside ASCII makes V8 hold, and scan, a whole file at two bytes a character. */
const ASCII_ONLY = {
  name: 'ascii-only',
  renderChunk: (code: string, { fileName }: { fileName: string }) =>
    fileName.endsWith('ts')
      ? null
      : code.replace(/[^\t\n -~]/g, (it) => `\\u${it.charCodeAt(0).toString(16).padStart(4, '0')}`),
}

const WORKER_BANNER = `/* eslint-disable */
// The Service Worker of standin. It carries a page's requests to the handlers in that page.
// Do not edit it: "npx standin init <public directory>" writes it afresh.`

/**
 * Code that entries share ends in `.js`, so each format needs a folder of its own. Many Jest
 * projects strip that ending with a `moduleNameMapper` whose dot is not escaped. It would also
 * turn `./core.cjs` into `./core.`, which does not exist.
 */
function chunkPath(name: string, format: string): string {
  if (name.endsWith('.d')) return '[name].cts'
  return format === 'cjs' ? 'cjs/[name].js' : 'esm/[name].js'
}

/** Bundlers read `sideEffects` from the nearest package.json, so it is repeated here. */
function describeChunkFolders(): void {
  writeFileSync('dist/esm/package.json', '{ "type": "module", "sideEffects": false }\n')
  writeFileSync('dist/cjs/package.json', '{ "type": "commonjs", "sideEffects": false }\n')
}

function writeLicenceNotices(): void {
  const notices = [...new Set([...BUNDLED, ...BUNDLED_IN_CLI])].map((name) => {
    const folder = `node_modules/${name}`
    const licence = readdirSync(folder).find((file) => /^licen[cs]e/i.test(file))
    return `# ${name}\n\n${readFileSync(`${folder}/${licence}`, 'utf8').trim()}\n`
  })
  writeFileSync('dist/THIRD-PARTY-LICENSES.md', notices.join('\n'))
}

/** It is a classic script with no exports, which the package's `"type": "module"` would deny. */
function describeWorkerFile(): void {
  writeFileSync('dist/worker/package.json', '{ "type": "commonjs" }\n')
  writeFileSync('dist/worker/mockServiceWorker.d.ts', 'export {}\n')
}

/** A file that a page loads with a script tag. */
const PAGE_SCRIPT: UserConfig = {
  format: 'iife',
  platform: 'browser',
  target: 'es2022',
  dts: false,
  minify: true,
  deps: { onlyBundle: BUNDLED },
  logLevel: 'warn',
}

export default defineConfig([
  {
    entry: {
      '*': 'src/entries/*.ts',
      'register-shared': 'src/transports/bridge/shared-hook.ts',
      'dev-worker-hook': 'src/transports/dev-server/worker-hook.ts',
    },
    format: { esm: { dts: false }, cjs: { dts: true } },
    platform: 'neutral',
    // Naming Safari 16 rewrites static class blocks, which React Native's Babel preset refuses.
    target: ['es2022', 'safari16'],
    fixedExtension: true,
    hash: false,
    inputOptions: {
      resolve: { mainFields: ['module', 'main'] },
      // A chunk without its dependencies needs this. A test holds each entry to its list of names.
      preserveEntrySignatures: 'allow-extension',
    },
    checks: { bundlerTimings: false },
    treeshake: {
      moduleSideEffects: [
        { test: PURE_BUT_UNMARKED, sideEffects: false },
        { test: NODE_TRANSPORT, sideEffects: true },
      ],
    },
    outputOptions: (options, format) => ({
      ...options,
      chunkFileNames: ({ name }) => chunkPath(name, format),
      // They are for readers of the source, and Node would scan them for every test file.
      comments: { jsdoc: false },
      codeSplitting: { groups: CHUNK_GROUPS },
    }),
    deps: {
      onlyBundle: BUNDLED,
      neverBundle: [
        /^node:/,
        /^@(bufbuild|connectrpc)\//,
        '@jest/globals',
        '@playwright/test',
        'expect',
        'graphql',
      ],
    },
    plugins: [ASCII_ONLY, lazyChunks(LAZY_CHUNKS)],
    banner: ({ fileName }) => ({ dts: DECLARATION_BANNERS[fileName] }),
    copy: 'src/entries/vite-client.d.cts',
    hooks: { 'build:done': writeLicenceNotices },
    onSuccess() {
      describeChunkFolders()
      exportChunkDeclarations()
      writeModuleDeclarations()
      writeEntriesToManifest()
    },
    logLevel: 'warn',
  },
  {
    entry: 'src/transports/service-worker/worker/main.ts',
    format: 'iife',
    platform: 'browser',
    target: 'es2022',
    dts: false,
    outDir: 'dist/worker',
    outputOptions: { entryFileNames: 'mockServiceWorker.js', postBanner: WORKER_BANNER },
    onSuccess() {
      describeWorkerFile()
      // For Storybook, which serves a whole folder.
      cpSync('dist/worker/mockServiceWorker.js', 'dist/public/mockServiceWorker.js')
    },
    logLevel: 'warn',
  },
  {
    ...PAGE_SCRIPT,
    entry: 'src/transports/dev-server/page/main.ts',
    outputOptions: { entryFileNames: 'dev-page.js' },
  },
  {
    ...PAGE_SCRIPT,
    entry: 'src/entries/iife/standin.ts',
    globalName: 'standin',
    outputOptions: { postFooter: 'var MockServiceWorker = standin;' },
  },
  {
    ...PAGE_SCRIPT,
    entry: 'src/devtools/panel-script.ts',
    outDir: 'dist/panel',
    outputOptions: { entryFileNames: 'panel.js' },
  },
  {
    // On its own, because nothing imports it: it is required by its path, once coverage is on.
    entry: { 'coverage-recorder': 'src/coverage/recorder.ts' },
    format: 'cjs',
    platform: 'node',
    target: 'node20.19',
    deps: { onlyBundle: BUNDLED },
    fixedExtension: true,
    dts: false,
    logLevel: 'warn',
  },
  {
    entry: {
      main: 'src/cli/main.ts',
      'serve-runner': 'src/cli/serve/runner/main.ts',
      'check-hooks': 'src/cli/check/check-hooks.ts',
      'serve-hooks': 'src/cli/serve/modules/serve-hooks.ts',
      'watched-module': 'src/cli/serve/modules/watched-module.ts',
      'version-hooks': 'src/cli/serve/modules/version-hooks.ts',
    },
    outDir: 'dist/cli',
    platform: 'node',
    target: 'node20.19',
    // Their ES modules, of which only what is used gets bundled.
    alias: { yaml: resolve('node_modules/yaml/browser/index.js') },
    inputOptions: { resolve: { mainFields: ['module', 'main'] } },
    treeshake: { moduleSideEffects: [{ test: PURE_BUT_UNMARKED, sideEffects: false }] },
    deps: { onlyBundle: [...BUNDLED, ...BUNDLED_IN_CLI] },
    fixedExtension: true,
    hash: false,
    dts: false,
    logLevel: 'warn',
  },
])
