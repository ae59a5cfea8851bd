import assert from 'node:assert/strict'
import { test } from 'node:test'
import { pathOf } from '../../support/browsers.js'
import { project } from './project.js'

test('@msw/playwright and playwright-msw mock Chromium under Playwright’s own runner', () => {
  const { status, output } = project.run('@playwright/test/cli.js', ['test'], {
    CHROMIUM_PATH: pathOf('Chromium'),
  })
  assert.equal(status, 0, output)
  assert.doesNotMatch(output, /skipped/)
})
