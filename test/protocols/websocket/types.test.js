import assert from 'node:assert/strict'
import { spawnSync } from 'node:child_process'
import { cpSync, mkdirSync, mkdtempSync, rmSync, symlinkSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { test } from 'node:test'
import { root } from '../../../scripts/setup.js'

const REAL = {
  msw2: join(root, 'node_modules/msw2'),
  msw3: join(import.meta.dirname, 'node_modules/msw3'),
}

for (const [library, fixtures] of Object.entries({
  msw2: ['both', 'msw2'],
  msw3: ['both', 'msw3'],
  standin: ['both', 'msw2', 'msw3', 'standin'],
})) {
  test(`the fixtures compile with ${library} installed as msw`, (t) => {
    const project = mkdtempSync(join(tmpdir(), 'standin-types-'))
    t.after(() => rmSync(project, { recursive: true }))
    cpSync(join(import.meta.dirname, 'types'), project, { recursive: true })
    const installed = join(project, 'node_modules/msw')
    mkdirSync(join(project, 'node_modules'))
    if (library in REAL) symlinkSync(REAL[library], installed, 'junction')
    else {
      for (const entry of ['package.json', 'dist']) {
        cpSync(join(root, entry), join(installed, entry), { recursive: true })
      }
    }

    const compilerOptions = {
      strict: true,
      module: 'nodenext',
      types: [],
      declaration: true,
      outDir: 'out',
      skipLibCheck: library in REAL,
      skipDefaultLibCheck: true,
    }
    const files = fixtures.map((name) => `${name}.ts`)
    writeFileSync(join(project, 'package.json'), '{ "type": "module" }')
    writeFileSync(join(project, 'tsconfig.json'), JSON.stringify({ compilerOptions, files }))
    const tsc = join(root, 'node_modules/typescript/bin/tsc')
    const { status, stdout } = spawnSync(process.execPath, [tsc], {
      cwd: project,
      encoding: 'utf8',
    })
    assert.equal(status, 0, stdout)
  })
}
