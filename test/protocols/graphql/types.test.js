import assert from 'node:assert/strict'
import { spawnSync } from 'node:child_process'
import { join } from 'node:path'
import { test } from 'node:test'
import { root } from '../../../scripts/setup.js'

for (const library of ['standin', 'msw3']) {
  test(`typed documents and subscriptions compile with ${library}`, () => {
    const tsc = join(root, 'node_modules/typescript/bin/tsc')
    const config = join(import.meta.dirname, `types/${library}.json`)
    const { status, stdout } = spawnSync(process.execPath, [tsc, '-p', config], {
      encoding: 'utf8',
    })
    assert.deepEqual({ status, stdout }, { status: 0, stdout: '' })
  })
}
