// REPEATS=100 has each bug found, and each fixed twin explored, that many times.
import assert from 'node:assert/strict'
import { it } from 'node:test'
import { pathOf } from '../../support/browsers.js'
import { example } from '../../support/example.js'

const project = example('test/integrations/explore/project')

it('in React Testing Library', () => {
  const { status, output } = project.run('../../node_modules/vitest/vitest.mjs', ['run'], {
    NO_COLOR: '1',
  })
  assert.equal(status, 0, output)
  assert.match(output, /Tests +15 passed \| 1 expected fail/)
})

it('in Playwright', () => {
  const env = { CHROMIUM_PATH: pathOf('Chromium') }
  const { status, output } = project.run(
    '../../node_modules/@playwright/test/cli.js',
    ['test'],
    env,
  )
  assert.equal(status, 0, output)
  assert.match(output, /\b10 passed/)
})
