import assert from 'node:assert/strict'
import { test } from 'node:test'
import { pathOf } from '../../support/browsers.js'
import { example } from '../../support/example.js'

const project = example('test/integrations/storybook/project')

const launchOptions = {
  executablePath: pathOf('Chromium'),
  args: ['--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE localhost'],
}

test("Storybook's Vitest add-on plays stories with their mocks", async () => {
  const { status, output } = await project.start('vitest/vitest.mjs', ['run'], {
    CONFIG_DIR: 'vitest',
    LAUNCH_OPTIONS: JSON.stringify(launchOptions),
    NODE_OPTIONS: `--import=${import.meta.resolve('./loopback-fetch.js')}`,
  }).exited
  assert.equal(status, 0, output)
  assert.match(output, /Tests +4 passed \(4\)/)
  assert.doesNotMatch(output, /No handler matched|unexpectedly reloaded/)
})
