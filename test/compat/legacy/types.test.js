import assert from 'node:assert/strict'
import { spawnSync } from 'node:child_process'
import { cpSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { test } from 'node:test'
import { root } from '../../../scripts/setup.js'

const CURRENT = join(root, 'node_modules/typescript/bin/tsc')
/** The last that msw 1 supports. */
const OLDER = join(import.meta.dirname, 'node_modules/typescript/bin/tsc')

const fixture = (name) => readFileSync(join(import.meta.dirname, 'types', name), 'utf8')
const FILES = {
  msw: { 'usage.ts': fixture('usage.ts').replaceAll("'library", "'msw") },
  standin: {
    'usage.ts': fixture('usage.ts').replace(/'library[/\w]*/g, "'standin/legacy"),
    'mixing.ts': fixture('mixing.ts'),
  },
}

for (const [title, library, tsc, resolution] of [
  ['msw 1', 'msw', CURRENT, { module: 'nodenext' }],
  ['standin', 'standin', CURRENT, { module: 'nodenext' }],
  ['standin, as an msw 1 project is set up', 'standin', OLDER, { module: 'commonjs' }],
]) {
  test(`the fixtures compile against ${title}`, (t) => {
    const project = join(import.meta.dirname, '.cache', 'types')
    t.after(() => rmSync(project, { recursive: true }))
    mkdirSync(project, { recursive: true })
    for (const entry of ['package.json', 'dist']) {
      cpSync(join(root, entry), join(project, 'node_modules/standin', entry), { recursive: true })
    }
    const compilerOptions = {
      ...resolution,
      strict: true,
      target: 'es2022',
      types: [],
      declaration: true,
      outDir: 'out',
      skipLibCheck: library === 'msw' || tsc === OLDER,
    }
    const files = {
      ...FILES[library],
      'package.json': '{}',
      'tsconfig.json': JSON.stringify({ compilerOptions }),
    }
    for (const [name, text] of Object.entries(files)) writeFileSync(join(project, name), text)
    const { status, stdout } = spawnSync(process.execPath, [tsc], {
      cwd: project,
      encoding: 'utf8',
    })
    assert.deepEqual([stdout, status], ['', 0])
  })
}
