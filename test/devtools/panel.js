import assert from 'node:assert/strict'
import { readFileSync } from 'node:fs'
import { after, before, test } from 'node:test'
import { html, startSite } from '../transports/browser/support/site.js'
import { launchChromium } from '../support/browsers.js'

export const USERS = '200 [{"id":1,"name":"Ada"}]'

export const fixture = (name) =>
  readFileSync(new URL(`fixtures/${name}`, import.meta.url), 'utf8').trim()

function appPage(policy) {
  const response = html(`<!doctype html><title>Team</title><link rel="icon" href="data:,">
    <script type="module" src="/test/devtools/page/app.js"></script><body>app</body>`)
  response.headers.set('content-security-policy', policy)
  return response
}

const POLICY = "default-src 'self'; img-src data:"

/**
 * Gives a `test` whose body gets the app with its panel open. The page has a strict Content Security
 * Policy, and the test fails on any breach of that and on any uncaught error.
 */
export function panelTests() {
  let browser, site
  before(async () => {
    browser = await launchChromium()
    site = await startSite({
      '/': () => appPage(POLICY),
      '/trusted': () =>
        appPage(`${POLICY}; require-trusted-types-for 'script'; trusted-types 'none'`),
      '/api/real': () => Response.json({ from: 'server' }),
    })
  })
  after(() => Promise.all([browser.close(), site.close()]))

  return (title, run, { path = '/', prepare, ...contextOptions } = {}) =>
    test(title, { timeout: 120_000 }, async (t) => {
      const permissions = ['clipboard-read', 'clipboard-write']
      const context = await browser.newContext({ permissions, ...contextOptions })
      t.after(() => context.close())
      const crashes = []
      context.on('weberror', (it) => crashes.push(it.error().stack))
      if (prepare) await context.addInitScript(prepare)
      const panel = driverOf(await context.newPage())
      await panel.page.goto(site.origin + path)
      await panel.firstAnswer()
      await panel.page.getByRole('button', { name: /^standin/ }).click()
      await run({ ...panel, site, t })
      assert.deepEqual([crashes, await panel.page.evaluate(() => violations)], [[], []])
    })
}

export function driverOf(page) {
  const role = (kind, name) => page.getByRole(kind, { name, exact: true })
  const press = (name) => role('button', name).click()
  const firstAnswer = () => page.evaluate(() => firstAnswer)
  return {
    page,
    role,
    press,
    firstAnswer,
    ask: (...args) => page.evaluate((args) => ask(...args), args),
    tab: (name) => page.getByRole('tab', { name }).click(),
    row: (name) => role('listbox', 'Requests').getByRole('option', { name }),
    details: role('region', 'Request'),
    chips: () => role('group', 'Active choices').locator('li > span').allTextContents(),
    reload: () => page.reload().then(firstAnswer),
    async copied(label) {
      // The notice of a copy goes away by itself, so the write is what to wait for.
      await page.evaluate(() => {
        window.written = new Promise((resolve) => {
          navigator.clipboard.writeText = (text) =>
            resolve(Clipboard.prototype.writeText.call(navigator.clipboard, text))
        })
      })
      await press(label)
      return page.evaluate(() => written.then(() => navigator.clipboard.readText()))
    },
    async exported(label) {
      const [download] = await Promise.all([page.waitForEvent('download'), press(label)])
      return readFileSync(await download.path(), 'utf8')
    },
    importFile: (name, content) =>
      page
        .locator('input[type=file]')
        .setInputFiles({ name, mimeType: 'application/json', buffer: Buffer.from(content) }),
  }
}
