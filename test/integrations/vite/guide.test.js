// Runs the files of docs/vite.md as they are printed there.
import assert from 'node:assert/strict'
import { execFile } from 'node:child_process'
import { readFileSync, symlinkSync } from 'node:fs'
import { join } from 'node:path'
import { test } from 'node:test'
import { promisify } from 'node:util'
import * as vite from 'vite'
import { pathOf } from '../../support/browsers.js'
import { createProject } from './project.js'

const guide = readFileSync(new URL('../../../docs/vite.md', import.meta.url), 'utf8')
const sampleWith = (text) =>
  [...guide.matchAll(/```js\n(.*?)```/gs)].find(([, code]) => code.includes(text))[1]

const PLAYWRIGHT = join(import.meta.dirname, 'node_modules/@playwright')

const SPEC = `
import { test as base, expect } from '@playwright/test'
import { createNetworkFixture } from 'standin/playwright'
import { handlers } from './mocks/handlers.js'
import './src/start-options.js'

const test = base.extend({ network: createNetworkFixture(handlers, { onUnhandledRequest: 'error' }) })
test.use({
  baseURL: process.env.APP_URL,
  launchOptions: { executablePath: process.env.BROWSER_PATH },
})

test('a strict test passes, and the hot-update socket connects', async ({ page, network }) => {
  const connected = page.waitForEvent('console', (line) => line.text() === '[vite] connected.')
  await page.goto('/')
  await connected
  expect(await page.evaluate('firstAnswer')).toBe('{"name":"Ada"}')
  network.verify()
})

test("the app's own socket is still a miss", async ({ page, network }) => {
  await page.goto('/')
  await page.evaluate(
    () => new Promise((onclose) => Object.assign(new WebSocket('/chat'), { onclose })),
  )
  expect(() => network.verify()).toThrow('/chat')
})`

for (const [name, config] of [
  ['with the plugin', sampleWith('// vite.config.js')],
  ['without the plugin', 'export default {}'],
]) {
  test(`a Playwright spec imports the guide's mocks, on a dev server ${name}`, async (t) => {
    const { root } = createProject({
      'vite.config.js': config,
      'mocks/handlers.js': sampleWith('// mocks/handlers.js'),
      'src/start-options.js': sampleWith('VITE_MOCK_ONLY'),
      'app.spec.js': SPEC,
    })
    symlinkSync(PLAYWRIGHT, join(root, 'node_modules/@playwright'), 'junction')
    const server = await vite.createServer({
      root,
      logLevel: 'silent',
      server: { host: '127.0.0.1', port: 0, watch: null },
    })
    t.after(() => server.close())
    await server.listen()

    const env = {
      ...process.env,
      NODE_TEST_CONTEXT: undefined,
      APP_URL: server.resolvedUrls.local[0],
      BROWSER_PATH: pathOf('Chromium'),
    }
    const args = [join(PLAYWRIGHT, 'test/cli.js'), 'test', '--reporter=line', '--timeout=120000']
    const { stdout } = await promisify(execFile)(process.execPath, args, { cwd: root, env }).catch(
      (error) => assert.fail(error.stdout + error.stderr),
    )
    assert.match(stdout, /2 passed/)
  })
}
