import assert from 'node:assert/strict'
import { describe, it } from 'node:test'
import { checkRunner, LATEST, OLDER, reportOf } from './run.js'

for (const runners of [LATEST, OLDER]) {
  const JEST = [runners.installed('jest/bin/jest.js'), '--json', '--runInBand']
  const name = `Jest ${runners.versionOf('jest')}`

  for (const environment of ['node', 'jsdom']) {
    describe(`${name} in ${environment}`, () =>
      checkRunner(runners, [...JEST, `--env=${environment}`]))
  }

  it(`${name}: a file whose tests are all skipped leaves no mock behind`, async () => {
    const specs = await reportOf(runners, [...JEST, '--config=leftover/jest.config.js'], {}, 0)
    assert.equal(specs['2-unmocked'].assertionResults[0].status, 'passed')
  })
}

it('a Jest whose insides have changed fails each file, and says why', async () => {
  const jest = [LATEST.installed('jest/bin/jest.js'), '--json', '--runInBand']
  const specs = await reportOf(LATEST, [...jest, '--config=changed-jest/jest.config.js'])
  const problems = Object.entries(specs).map(([name, { status, message }]) => [
    name,
    [status, /cannot follow the tests of this Jest: (.*?)\. It works/.exec(message)?.[1]],
  ])
  assert.deepEqual(Object.fromEntries(problems), {
    'no-state': ['failed', 'its list of tests was not found'],
    'hooks-elsewhere': ['failed', 'a new hook did not appear in its list'],
    'hooks-in-own-order': ['failed', "mocking ended before the file's own hooks"],
    'no-running-test': ['failed', 'it does not say which test is running'],
    'function-kept': ['failed', 'the test could not be given a scope of its own'],
  })
})
