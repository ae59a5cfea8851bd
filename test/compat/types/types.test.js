import assert from 'node:assert/strict'
import { spawnSync } from 'node:child_process'
import {
  cpSync,
  mkdirSync,
  mkdtempSync,
  readFileSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { describe, test } from 'node:test'
import { root } from '../../../scripts/setup.js'

const CURRENT = join(root, 'node_modules/typescript/bin/tsc')
const OLDEST = join(import.meta.dirname, 'node_modules/typescript/bin/tsc')

const NODE_NEXT = { module: 'nodenext', moduleResolution: 'nodenext' }
const BUNDLER = { module: 'esnext', moduleResolution: 'bundler' }
const NODE_10 = { module: 'commonjs', moduleResolution: 'node' }

const USAGE = [
  'msw-generics.ts',
  'msw-protocols.ts',
  'inferred-params.ts',
  'older-msw.ts',
  'add-ons.ts',
  'router-and-groups.ts',
  'every-entry.ts',
  'openapi.ts',
]

/** Their declarations import a peer's, so test/package/docs checks them, with the peers installed. */
const NEED_PEERS = ['standin/graphql-schema', 'standin/playwright', 'standin/rpc', 'standin/vitest']

const EVERY_ENTRY = Object.keys(
  JSON.parse(readFileSync(join(root, 'test/package/builds/export-names.json'))),
)
  .filter((entry) => !NEED_PEERS.includes(entry))
  .map((entry, index) => `export * as entry${index} from '${entry}'\n`)
  .join('')

/** Compiles fixtures in a project outside the checkout, and gives what the compiler printed. */
function compile(t, { tsc, files, options, realMsw = false }) {
  const project = mkdtempSync(join(tmpdir(), 'standin-types-'))
  t.after(() => rmSync(project, { recursive: true }))
  cpSync(join(import.meta.dirname, 'fixtures'), project, { recursive: true })

  writeFileSync(join(project, 'every-entry.ts'), EVERY_ENTRY)

  const installed = join(project, 'node_modules/standin')
  mkdirSync(installed, { recursive: true })
  for (const entry of ['package.json', 'dist']) {
    cpSync(join(root, entry), join(installed, entry), { recursive: true })
  }
  const msw = realMsw ? join(root, 'node_modules/msw2') : installed
  symlinkSync(msw, join(project, 'node_modules/msw'), 'junction')

  const compilerOptions = {
    strict: true,
    target: 'es2022',
    types: [],
    declaration: true,
    outDir: 'out',
    // Our own declarations are checked too.
    skipLibCheck: realMsw,
    skipDefaultLibCheck: true,
    ...options,
  }
  writeFileSync(join(project, 'package.json'), '{ "type": "module" }')
  writeFileSync(join(project, 'tsconfig.json'), JSON.stringify({ compilerOptions, files }))
  const { status, stdout, stderr } = spawnSync(process.execPath, [tsc], {
    cwd: project,
    encoding: 'utf8',
  })
  return stdout + stderr || (status === 0 ? '' : `tsc exited with ${status}`)
}

function compiles(name, project) {
  test(name, (t) => {
    const errors = compile(t, project)
    assert.ok(errors === '', errors)
  })
}

compiles('the msw fixture is valid for msw 2 itself', {
  tsc: CURRENT,
  files: ['msw-generics.ts', 'msw-protocols.ts'],
  options: NODE_NEXT,
  realMsw: true,
})

for (const [version, tsc] of [
  ['current TypeScript', CURRENT],
  ['TypeScript 5.0', OLDEST],
]) {
  describe(version, () => {
    const files = [...USAGE, 'consumer.mts', 'consumer.cts']
    compiles('ES modules and CommonJS in Node', { tsc, files, options: NODE_NEXT })
    compiles('a bundler', { tsc, files: USAGE, options: BUNDLER })
  })
}

compiles('TypeScript 5.0 with the resolution that ignores "exports"', {
  tsc: OLDEST,
  files: [...USAGE, 'consumer.cts'],
  options: NODE_10,
})
