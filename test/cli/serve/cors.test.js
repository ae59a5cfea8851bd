import assert from 'node:assert/strict'
import { it } from 'node:test'
import { launchChromium } from '../../support/browsers.js'
import { untilEnd } from '../../support/mocking.js'
import { startRealServer } from '../../support/real-server.js'
import { handlersFile, serve } from '../../support/serve.js'

const files = {
  'handlers.js': handlersFile(`
    http.put('https://api.test/users', ({ request, cookies }) => HttpResponse.json(
      [request.headers.get('x-tag'), cookies.id ?? null],
      { headers: { 'x-total': '7', 'set-cookie': 'id=1', 'access-control-allow-origin': 'https://app.test' } },
    )),
    sse('https://api.test/events', ({ client }) => client.send({ data: 'event' })),
    ws.link('wss://api.test/chat').addEventListener('connection', ({ client }) => client.send('frame')),`),
}

async function useApi(api) {
  const put = () =>
    fetch(`${api}/users`, { method: 'PUT', headers: { 'x-tag': 'a' }, credentials: 'include' })
  const first = (source) =>
    new Promise((resolve) => (source.onmessage = ({ data }) => resolve(data)))
  if (!(await put().catch(() => undefined))) return 'blocked'
  const response = await put()
  return {
    body: await response.json(),
    total: response.headers.get('x-total'),
    miss: (await fetch(`${api}/nothing`)).status,
    event: await first(new EventSource(`${api}/events`)),
    frame: await first(new WebSocket(`${api.replace('http', 'ws')}/chat`)),
  }
}

it('a page of another origin can use the mocks, as far as --cors allows', async (t) => {
  const html = () =>
    new Response('<title>App</title>', { headers: { 'content-type': 'text/html' } })
  const site = await untilEnd(t, startRealServer(html))
  const browser = await launchChromium()
  t.after(() => browser.close())
  const page = await browser.newPage()
  await page.goto(site.origin)
  const tryWith = async (...flags) =>
    page.evaluate(useApi, (await serve(t, ['handlers.js', ...flags], files)).origin)

  const allowed = { body: ['a', '1'], total: '7', miss: 404, event: 'event', frame: 'frame' }
  assert.deepEqual(await tryWith(), allowed)
  assert.equal(await tryWith('--cors', 'http://a.test'), 'blocked')
  assert.equal(await tryWith('--cors', 'off'), 'blocked')
})
