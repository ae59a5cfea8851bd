// Jest 27 is what keeps many projects on msw 1. It ignores "exports".
import assert from 'node:assert/strict'
import { spawnSync } from 'node:child_process'
import { cpSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { test } from 'node:test'
import { root } from '../../../scripts/setup.js'

test('standin/legacy works in Jest 27 with jsdom', (t) => {
  const project = join(import.meta.dirname, '.cache', 'jest')
  t.after(() => rmSync(project, { recursive: true }))
  cpSync(join(import.meta.dirname, 'jest'), project, { recursive: true })
  const { files } = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'))
  for (const entry of ['package.json', ...files]) {
    cpSync(join(root, entry), join(project, 'node_modules/standin', entry), { recursive: true })
  }
  const jest = { testEnvironment: 'jsdom', transform: {} }
  writeFileSync(join(project, 'package.json'), JSON.stringify({ jest }))

  const bin = join(import.meta.dirname, 'node_modules/jest/bin/jest.js')
  const { stdout, stderr } = spawnSync(process.execPath, [bin, '--json', '--no-watchman'], {
    cwd: project,
    encoding: 'utf8',
  })
  const { success, numPassedTests } = JSON.parse(stdout)
  assert.deepEqual([success, numPassedTests], [true, 9], stderr)
})
