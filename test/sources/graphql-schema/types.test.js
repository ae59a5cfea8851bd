import assert from 'node:assert/strict'
import { spawnSync } from 'node:child_process'
import { join } from 'node:path'
import { test } from 'node:test'
import { root } from '../../../scripts/setup.js'

test('resolvers get their types from the options', () => {
  const args = [join(root, 'node_modules/typescript/bin/tsc'), '-p', import.meta.dirname]
  const { status, stdout } = spawnSync(process.execPath, args, { encoding: 'utf8' })
  assert.deepEqual({ status, stdout }, { status: 0, stdout: '' })
})
