// The panel of `standin serve`.
import assert from 'node:assert/strict'
import { once } from 'node:events'
import { after, before, test } from 'node:test'
import { launchChromium } from '../support/browsers.js'
import { untilEnd } from '../support/mocking.js'
import { startRealServer } from '../support/real-server.js'
import { handlersFile, serve } from '../support/serve.js'
import { driverOf, fixture } from './panel.js'

const MOCKS = `${handlersFile(
  `
  http.get('https://api.test/users', () => HttpResponse.json([{ name: 'Adé' }])),
  http.get('https://billing.test/users', () => HttpResponse.text('billed')),
  http.post('https://api.test/echo', async ({ request }) => HttpResponse.text(await request.text())),
  http.get('/boom', () => { throw new Error('Boom.') }),
  http.get('/page', () => HttpResponse.html('<b>é</b>')),
  sse('/events', ({ client }) => { listener = client; client.send({ data: 'first' }) }),
  http.post('/push', () => (listener.send({ data: 'second' }), HttpResponse.text('pushed'))),
  ws.link('wss://chat.test/room').addEventListener('connection', ({ client }) => {
    client.addEventListener('message', ({ data }) => client.send(data))
  }),`,
  'let listener',
)}
export const scenarios = { outage: [http.get('https://api.test/*', () => HttpResponse.text('down'))] }`

const USERS = '[{"name":"Adé"}]'

let browser
before(async () => (browser = await launchChromium()))
after(() => browser.close())

/** The test fails on any uncaught error, and on any breach of the page's policy. */
async function start(t, { args = [], env } = {}) {
  const server = await serve(t, ['mocks.js', ...args], { 'mocks.js': MOCKS }, { env })
  const origin = `http://127.0.0.1:${server.port}`
  const context = await browser.newContext({ permissions: ['clipboard-read', 'clipboard-write'] })
  const crashes = []
  context.on('weberror', (it) => crashes.push(it.error().stack))
  context.on('console', (it) => /Security Policy/.test(it.text()) && crashes.push(it.text()))
  t.after(() => context.close().then(() => assert.deepEqual(crashes, [])))
  const page = await context.newPage()
  await page.goto(`${origin}/__standin/`)
  const api = async (method, path, body) =>
    JSON.parse(
      (await server.text(`/__standin/${path}`, { method, body: JSON.stringify(body) })) || 'null',
    )
  /** Resolves once the mock has taken what `action` chooses. */
  const choose = (action) =>
    Promise.all([page.waitForResponse((it) => it.request().method() !== 'GET'), action()])
  return { ...server, ...driverOf(page), origin, context, api, choose }
}

test('every choice acts on the port, and shows in another tab', async (t) => {
  const { page, context, origin, role, tab, press, choose, text, api, importFile } = await start(t)
  await choose(() => role('combobox', 'Scenario').selectOption('outage'))
  assert.deepEqual([await text('/users'), (await api('GET', 'scenario')).name], ['down', 'outage'])
  await tab('Handlers')
  await page
    .getByText(/^mocks.js:\d+:\d+$/)
    .first()
    .waitFor()
  await choose(() => role('combobox', 'Force GET https://api.test/users').selectOption('503'))
  await page.getByText('GET https://api.test/* of scenario “outage” comes first').waitFor()
  await choose(() => role('switch', 'GET https://api.test/*').uncheck())
  assert.equal(await text('/users'), '{"message":"Service Unavailable"}')
  await choose(() => role('combobox', 'Latency').selectOption('+100 ms'))
  await text('/page')
  assert.ok((await api('GET', 'requests')).at(-1).duration > 90)
  await choose(() => importFile('old.har', JSON.parse(fixture('har-v1.json')).text))
  assert.equal(await text('/api/old'), 'recorded')
  await importFile('bad.har', '{"log":1}')
  await page.getByText('bad.har was not imported.').waitFor()
  await choose(() => role('switch', 'Offline').check())
  await assert.rejects(text('/users'))

  const other = driverOf(await context.newPage())
  await other.page.goto(`${origin}/__standin`)
  await other.page.getByText('HAR: old.har').waitFor()
  assert.deepEqual(await other.chips(), [
    'Offline',
    'Scenario: outage',
    'Latency: 100 ms',
    'GET https://api.test/users → 503',
    'Off: GET https://api.test/*',
    'HAR: old.har',
  ])
  await press('Clear all')
  await other.role('group', 'Active choices').waitFor({ state: 'hidden' })
  assert.equal(await text('/users'), USERS)
  assert.equal(await page.evaluate(() => localStorage.length), 0)
})

test('the panel and the JSON API have one list of routes', async (t) => {
  const { page, role, tab, press, choose, text, api, chips, copied } = await start(t)
  const posted = await api('POST', 'routes', { path: '/tea', body: { hot: true }, times: 1 })
  assert.equal(await text('/tea'), '{"hot":true}')
  await tab('Handlers')
  await page.getByRole('listitem').filter({ hasText: 'added through the API1 hit' }).waitFor()
  await press('Add route')
  await role('textbox', 'Path').fill('/mine')
  await role('textbox', 'Body').evaluate((it) => (it.value = 'x'.repeat(2 ** 20)))
  await press('Apply')
  await page.getByText('The choice was not made. It is over 1 MB.').waitFor()
  assert.equal(await role('textbox', 'Path').inputValue(), '/mine')
  await role('textbox', 'Body').fill('7')
  await choose(() => press('Apply'))
  assert.equal(await text('/mine'), '7')
  assert.match(await text('/tea'), /Nothing leaves/, 'a spent route stays spent')

  const [{ id, ...mine }, ...rest] = await api('GET', 'routes')
  const headers = { 'content-type': 'application/json' }
  assert.deepEqual(mine, { method: 'GET', path: '/mine', status: 200, headers, body: '7' })
  assert.deepEqual(rest, [posted])
  await role('region', 'Editor').waitFor({ state: 'hidden' })
  const link = await copied('Copy link')
  await api('DELETE', `routes/${id}`)
  await page.getByText('Route: GET /mine').waitFor({ state: 'detached' })
  await choose(() => press('Remove ALL /tea'))
  assert.deepEqual(await api('GET', 'routes'), [])

  await page.goto(link)
  await Promise.all([page.waitForEvent('load'), press('Apply')])
  await page.getByText('Route: GET /mine').waitFor()
  assert.deepEqual(await chips(), ['Route: GET /mine → 200', 'Route: ALL /tea → 200, once'])
  assert.equal(await text('/tea'), '{"hot":true}')
})

test('details, exports and "Send again" fetch what they need, and the list fetches no body', async (t) => {
  const panel = await start(t)
  const { page, origin, row, details, press, text, api, copied, exported, choose } = panel
  const fetched = []
  page.on('request', (it) => /internal\/(body|frames)/.test(it.url()) && fetched.push(it.url()))
  const headers = { authorization: 'Bearer hunter2secret' }
  await text('/echo', { method: 'POST', body: 'thé', headers })
  await Promise.all([text('/users'), text('/boom'), text('/page')])
  const stream = await fetch(`${origin}/events`)
  const socket = new WebSocket(`${origin.replace('http', 'ws')}/room`)
  t.after(() => (socket.close(), stream.body.cancel().catch(() => {})))
  await once(socket, 'open')
  socket.send('hello')
  await row('2 frames').waitFor()
  await row(/\/page .* 9 B/).waitFor()
  assert.deepEqual(fetched, [])

  await row('2 frames').click()
  await details.getByText('hello').nth(1).waitFor()
  socket.send(new Uint8Array(3))
  await details.getByText('3 bytes of binary data').nth(1).waitFor()
  await row('/events').click()
  await details.getByText('first').waitFor()
  await text('/push', { method: 'POST' })
  await details.getByText(/first\s+data: ?second/).waitFor()
  await row('/boom').click()
  await details.getByText(/Error: Boom.\s+at .*mocks.js/).waitFor()

  await row('api.test/echo').click()
  await details.getByText('thé').nth(1).waitFor()
  const command = await copied('Copy as cURL')
  assert.match(command, /^curl 'https:\/\/api.test\/echo'.*Bearer REDACTED.*--data-raw 'thé'/s)
  await press('Send again')
  await page.getByText('Sent it again, and got 200.').waitFor()
  const [first, second] = (await api('GET', 'requests')).filter(({ url }) => /echo/.test(url))
  assert.deepEqual(
    [second.url, second.request.headers.authorization, second.response.body],
    [first.url, headers.authorization, 'thé'],
  )

  const har = await exported('Export HAR')
  const entryAt = (path) => JSON.parse(har).log.entries.find((it) => it.request.url.endsWith(path))
  assert.deepEqual(
    [entryAt('/users').response.content.text, entryAt('/room')._webSocketMessages.length],
    [USERS, 4],
  )
  assert.doesNotMatch(har, /hunter2/)
  await row('api.test/users').click()
  await press('Override')
  assert.match(await panel.role('textbox', 'Body').inputValue(), /"Adé"/)

  await choose(() => panel.role('switch', 'POST https://api.test/echo').uncheck())
  await text('/echo', { method: 'POST' })
  await panel.tab('Requests')
  await row('unhandled').click()
  await details.getByText('POST https://api.test/echo matches it, but is switched off.').waitFor()
  await press('Clear')
  await page.getByText('Requests show here').waitFor()
  assert.equal((await api('GET', 'requests')).length, 9)
})

test('choices and a preserved log outlast a reload, and a broken edit shows until it is mended', async (t) => {
  const { page, role, row, details, text, write, line, choose, importFile, stop } = await start(t)
  await role('checkbox', 'Preserve log').check()
  await text('/users')
  await page.waitForFunction(() => sessionStorage['standin:devtools:log'].includes('Adé'))
  await page.reload()
  await row('api.test/users').waitFor()
  await page.getByRole('tab', { name: 'Requests 1' }).waitFor()
  await choose(() => role('combobox', 'Scenario').selectOption('outage'))
  await choose(() => importFile('old.har', JSON.parse(fixture('har-v1.json')).text))

  write('mocks.js', `throw new Error('<b>Half done</b>')\n${MOCKS}`)
  const problem = page.getByText(/last good handlers are still in use.*<b>Half done<\/b>/s)
  await problem.waitFor()
  write('mocks.js', `${MOCKS}\n`)
  await line(/^Reloaded/)
  await row('(earlier run)').click()
  await details.getByText('"Adé"').waitFor()
  assert.deepEqual(
    [await problem.count(), await text('/users'), await text('/api/old')],
    [0, 'down', 'recorded'],
  )
  await stop()
  await page.getByText('The mocks do not answer.').waitFor()
})

test('off loopback it asks for the token, takes it from the address and keeps it', async (t) => {
  const env = { STANDIN_CONTROL_TOKEN: 'a+b/c' }
  const { page, role, line, origin } = await start(t, { args: ['--host', '0.0.0.0'], env })
  await page.getByText('The panel needs a token. Add #standin-token=<token>').waitFor()
  await page.goto(`${origin}/__standin/#standin-token=wrong`)
  await page.getByText('token is wrong or out of date').waitFor()
  const [fragment] = /#.*/.exec(await line(/^In a browser, open /))
  await page.goto(`${origin}/__standin/${fragment}`)
  await role('combobox', 'Scenario').waitFor()
  assert.equal(page.url(), `${origin}/__standin/`)
  const stored = await page.evaluate(() => localStorage['standin:devtools:token'])
  assert.deepEqual(JSON.parse(stored), JSON.parse(fixture('token-v1.json')))
  await page.reload()
  await role('combobox', 'Scenario').waitFor()
})

test('a page of another origin can link to the panel, but neither frame it nor load its script', async (t) => {
  const { page, role, origin } = await start(t)
  const html = `<iframe src="${origin}/__standin/"></iframe><a href="${origin}/__standin/">Open</a>
    <script src="${origin}/__standin/panel.js" onerror="document.title = 'refused'"></script>`
  const other = await untilEnd(
    t,
    startRealServer(() => new Response(html, { headers: { 'content-type': 'text/html' } })),
  )
  await page.goto(other.origin)
  assert.equal(await page.title(), 'refused')
  assert.match(await page.frames()[1].content(), /Pages of other origins may not/)
  const [response] = await Promise.all([
    page.waitForResponse(`${origin}/__standin/`),
    role('link', 'Open').click(),
  ])
  await role('combobox', 'Scenario').waitFor()
  assert.match(response.headers()['content-security-policy'], /frame-ancestors 'self'/)
})
