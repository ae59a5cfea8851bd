import assert from 'node:assert/strict'
import { cpSync } from 'node:fs'
import { join } from 'node:path'
import { it } from 'node:test'
import { pathOf } from '../../support/browsers.js'
import { GUARDED, LEFT_THE_MACHINE } from '../../support/project-copy.js'
import { APPS, setUp } from './apps.js'

for (const app of ['sveltekit', 'react-router']) {
  it(`${app}: parallel Playwright tests own their requests in one dev server`, async (t) => {
    const project = setUp(app, 'playwright')
    cpSync(join(import.meta.dirname, 'specs'), project.folder, { recursive: true })
    const NODE_OPTIONS = `${GUARDED.NODE_OPTIONS} --require standin/register`
    const server = project.start(APPS[app].program, [...APPS[app].dev, '0'], { NODE_OPTIONS })
    t.after(server.stop)
    const [, APP_URL] = await server.printed(/(http:\/\/127\.0\.0\.1:\d+)/)

    const env = { APP_URL, CHROMIUM_PATH: pathOf('Chromium') }
    const { status, output } = await project.start('@playwright/test/cli.js', ['test'], env).exited
    assert.equal(status, 0, output + server.output())
    assert.match(output, /\b3 passed/)
    assert.doesNotMatch(server.output(), LEFT_THE_MACHINE)
  })
}
