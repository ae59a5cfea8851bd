import assert from 'node:assert/strict'
import { globSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { test } from 'node:test'
import { project } from './project.js'

const readJson = (file) => JSON.parse(readFileSync(join(project.folder, file)))

test('the only msw in the project is standin', () => {
  const copies = globSync('**/node_modules/msw/package.json', { cwd: project.folder })
  assert.deepEqual(
    copies.map((file) => readJson(file).name),
    ['standin'],
  )
})

test('the lockfile does not pin the tarball', () => {
  const isPinned = 'node_modules/msw' in readJson('package-lock.json').packages
  assert.ok(!isPinned, 'Delete "node_modules/msw" from project/package-lock.json.')
})

test('the generated code, and code that uses the add-ons, type-checks', () => {
  assert.deepEqual(project.run('typescript/bin/tsc', []), { status: 0, output: '' })
})
