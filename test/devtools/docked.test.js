// The panel in an app's page, over a mock that runs in the app's server.
import assert from 'node:assert/strict'
import { readFileSync } from 'node:fs'
import { after, before, test } from 'node:test'
import { build } from 'esbuild'
import { dispatch } from '../../src/core/dispatch/dispatch.ts'
import { http } from '../../src/core/handlers/http.ts'
import { HttpResponse } from '../../src/core/http/http-response.ts'
import { createMock } from '../../src/core/mock/create-mock.ts'
import { createControl } from '../../src/transports/control/control.ts'
import { launchChromium } from '../support/browsers.js'
import { untilEnd } from '../support/mocking.js'
import { startRealServer } from '../support/real-server.js'
import { driverOf } from './panel.js'

const SCRIPT = readFileSync(new URL('../../dist/panel/panel.js', import.meta.url))
const says = (word) => http.get('*/api/word', () => HttpResponse.text(word))
const typed = (body, type) => new Response(body, { headers: { 'content-type': type } })

let browser
before(async () => (browser = await launchChromium()))
after(() => browser.close())

/** A server that renders the mock's word into its page, and puts its page's calls to the same mock. */
async function start(t) {
  const mock = createMock('test', [])
  const changes = []
  const control = createControl(mock, { marksSides: true, onChange: (it) => changes.push(it) })
  control.replaceHandlers([says('app')], { quiet: [says('hush')] })
  async function ask(request, isFromPage) {
    const { method, url, headers } = request
    const header = (name) => headers.get(name)
    const incoming = { method, url, isFromPage, header, createRequest: () => request.clone() }
    return (await dispatch([mock], incoming)).response ?? new Response('real')
  }
  const server = await untilEnd(
    t,
    startRealServer(async (request) => {
      const { pathname, origin } = new URL(request.url)
      if (pathname === '/__standin/panel.js') return typed(SCRIPT, 'text/javascript')
      if (pathname.startsWith('/__standin/')) return control.answer(request)
      if (pathname === '/api/word') return ask(request, true)
      if (pathname !== '/') return new Response('real')
      const word = await (await ask(new Request(`${origin}/api/word`), false)).text()
      const body = `<main>${word}</main><script src="/__standin/panel.js"></script>`
      const page = `<!doctype html><html><head><title>App</title></head><body>${body}</body></html>`
      return typed(page, 'text/html')
    }),
  )
  const context = await browser.newContext()
  const crashes = []
  context.on('weberror', (it) => crashes.push(it.error().stack))
  t.after(() => context.close().then(() => assert.deepEqual(crashes, [])))
  const page = await context.newPage()
  await page.goto(server.origin)
  await page.getByRole('button', { name: /^standin/ }).click()
  const api = async (path) => (await fetch(`${server.origin}/__standin/${path}`)).json()
  const word = () => page.evaluate(() => fetch('/api/word').then((it) => it.text()))
  return { ...driverOf(page), ...server, control, changes, api, word, ask }
}

test('it lists both sides, and a choice acts on both', async (t) => {
  const { page, role, row, details, press, api, word, changes } = await start(t)
  assert.equal(await word(), 'app')
  await row(/^200 GET \/api\/word/).click()
  assert.equal(await details.getByText('server-side').count(), 0)
  await press('Send again')
  await page.getByText('Sent it again, and got 200.').waitFor()
  await row(/^200 GET server \/api\/word/).click()
  await details.getByText('server-side').waitFor()
  await Promise.all([page.waitForResponse(/send-again/), press('Send again')])
  const sides = (await api('requests')).map(({ side }) => side)
  assert.deepEqual(sides, ['server', 'browser', 'browser', 'server'])

  assert.equal(await role('button', 'Reload page').count(), 0)
  await role('combobox', 'Scenario').selectOption('quiet')
  await Promise.all([page.waitForEvent('load'), press('Reload page')])
  assert.deepEqual([await page.getByRole('main').textContent(), await word()], ['hush', 'hush'])
  await page.getByText('Scenario: quiet').waitFor()
  assert.equal(await role('button', 'Reload page').count(), 0)
  assert.deepEqual(
    changes.map(({ choices }) => choices.scenario),
    ['quiet'],
  )
})

test('new handlers keep the choices and the list, and a problem shows until it is cleared', async (t) => {
  const { page, role, tab, control, word } = await start(t)
  await Promise.all([
    page.waitForResponse(/choices/),
    role('combobox', 'Scenario').selectOption('quiet'),
  ])
  control.setProblem('Unexpected token')
  await page.getByText('Unexpected token').waitFor()
  assert.throws(() => control.replaceHandlers([says('new')], { quiet: 7 }), /takes handlers/)
  assert.equal(await word(), 'hush')
  control.replaceHandlers([says('new'), http.get('/added', () => {})], { quiet: [says('sh')] })
  control.setProblem(undefined)
  assert.equal(await word(), 'sh')
  await page.getByText('Unexpected token').waitFor({ state: 'detached' })
  await page.getByRole('tab', { name: 'Requests 3' }).waitFor()
  await tab('Handlers')
  await role('switch', 'GET /added').waitFor()
})

test('a server-side request that is sent again reaches the real server if no handler takes it', async (t) => {
  t.mock.method(console, 'warn', () => {})
  const { origin, ask, api, control } = await start(t)
  await ask(new Request(`${origin}/other`), false)
  const { id } = (await api('requests')).at(-1)
  const url = `${origin}/__standin/internal/send-again?id=${id}`
  const answer = await control.answer(new Request(url, { method: 'POST' }))
  assert.deepEqual(await answer.json(), { status: 200 })
  const { outcome, status } = (await api('requests')).at(-1)
  assert.deepEqual([outcome, status], ['unhandled', 200])
})

for (const [version, alias] of [
  [18, { react: 'react-18', 'react-dom': 'react-dom-18' }],
  [19, {}],
]) {
  test(`React ${version} hydrates the document around it, and it outlasts a new <html>`, async (t) => {
    const { page, row } = await start(t)
    const options = { bundle: true, write: false, absWorkingDir: import.meta.dirname, alias }
    const { outputFiles } = await build({ entryPoints: ['page/hydrated.js'], ...options })
    await page.evaluate(`${outputFiles[0].text}; hydrate()`)
    await page.waitForFunction(() => window.shown === 1)
    assert.deepEqual(await page.evaluate(() => complaints), [])
    await page.evaluate(() => replace())
    await page.waitForFunction(() => window.shown === 2)
    await row('server /api/word').waitFor()
    await page.evaluate(() => document.body.replaceWith(document.createElement('body')))
    await row('server /api/word').waitFor()
    assert.equal(await page.locator('standin-devtools').count(), 1)
  })
}
