import assert from 'node:assert/strict'
import { spawnSync } from 'node:child_process'
import { join } from 'node:path'
import { test } from 'node:test'
import { root } from '../../../scripts/setup.js'
import { LATEST, OLDER } from './run.js'

for (const { project, versionOf } of [LATEST, OLDER]) {
  const versions = `Vitest ${versionOf('vitest')} and Jest ${versionOf('jest')}`
  test(`the matcher has types in ${versions}, with an imported or a global expect`, () => {
    const args = [join(root, 'node_modules/typescript/bin/tsc'), '-p', join(project, 'types')]
    const { status, stdout } = spawnSync(process.execPath, args, { encoding: 'utf8' })
    assert.deepEqual({ status, stdout }, { status: 0, stdout: '' })
  })
}
