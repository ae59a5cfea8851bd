import { describe } from 'node:test'
import { pathOf } from '../support/browsers.js'
import { checkRunner, LATEST, OLDER } from './run.js'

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
}
