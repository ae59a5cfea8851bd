import assert from 'node:assert/strict'
import { spawnSync } from 'node:child_process'
import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { test } from 'node:test'
import { gunzipSync } from 'node:zlib'
import { packTarball } from '../../support/tarball.js'

const MAX_INSTALLED_BYTES = 10_000_000

const tarball = packTarball()

function passes(tool, ...args) {
  const script = join(import.meta.dirname, 'node_modules/.bin', tool)
  const { status, stdout, stderr } = spawnSync(script, [...args, tarball], {
    encoding: 'utf8',
    shell: process.platform === 'win32',
  })
  assert.equal(status, 0, stdout + stderr)
  return stdout
}

test('publint has nothing to say, not even a suggestion', () => {
  assert.match(passes('publint', 'run', '--strict'), /All good!/)
})

test('every entry has the right types under every module resolution', () => {
  assert.match(passes('attw', '--format', 'table-flipped'), /No problems found/)
})

test('it takes under 10 MB once unpacked', () => {
  const { length } = gunzipSync(readFileSync(tarball))
  assert.ok(length < MAX_INSTALLED_BYTES, `${length} bytes`)
})
