import assert from 'node:assert/strict'
import { describe, it } from 'node:test'
import { pathOf } from '../../support/browsers.js'
import { checkRunner, LATEST, OLDER, reportOf } from './run.js'

for (const runners of [LATEST, OLDER]) {
  const script = runners.installed('vitest/vitest.mjs')
  const VITEST = [script, 'run', '--reporter=default', '--reporter=json']
  const name = `Vitest ${runners.versionOf('vitest')}`

  describe(`${name} in Node`, () => checkRunner(runners, VITEST))

  // The set-up file's `afterAll` then comes before the test file's.
  describe(`${name} with hooks in the order of their declaration, and no isolation`, () =>
    checkRunner(runners, [...VITEST, '--sequence.hooks=list', '--no-isolate', '--maxWorkers=1']))

  describe(`${name} in Chromium, with no worker file`, () =>
    checkRunner(runners, VITEST, { BROWSER_PATH: pathOf('Chromium') }))

  if (runners !== LATEST) continue
  describe(`${name} in Chromium, with the worker that the Vite plugin serves`, () =>
    checkRunner(runners, VITEST, { BROWSER_PATH: pathOf('Chromium'), VITE_TRANSPORT: 'worker' }))
}

it('a Vitest that offers no way to wrap a test fails the file, and says why', async () => {
  const args = [OLDER.installed('vitest/vitest.mjs'), 'run', 'share', '--reporter=json']
  const NODE_OPTIONS = `--import=${import.meta.resolve('./empty-vitest-suite.js')}`
  const { share } = await reportOf(OLDER, args, { NODE_OPTIONS })
  assert.equal(share.status, 'failed')
  assert.match(share.message, /cannot give each test a scope in this Vitest/)
})
