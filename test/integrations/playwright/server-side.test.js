import assert from 'node:assert/strict'
import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { after, before, it } from 'node:test'
import { http } from 'standin'
import { mockContext } from 'standin/playwright'
import { root } from '../../../scripts/setup.js'
import { untilEnd } from '../../support/mocking.js'
import { startRealServer } from '../../support/real-server.js'
import { fetchText, useBrowser } from './site.js'

const open = useBrowser()

const APP = `
  const server = http.createServer(async ({ url, method }, response) => {
    const { pathname, searchParams } = new URL(url, 'http://app.test')
    if (method !== 'GET') process.exit(1)
    if (pathname === '/favicon.ico') return response.end()
    if (pathname === '/away') return response.writeHead(302, { location: searchParams.get('to') }).end()
    response.end(await fetch(process.argv[1]).then((it) => it.text(), (error) => error.code))
  })
  server.listen(0, '127.0.0.1', () => process.stdout.write('http://127.0.0.1:' + server.address().port))`

let upstream, app, baseURL
before(async () => {
  upstream = await startRealServer(() => new Response('real'))
  app = spawn(process.execPath, ['--require', 'standin/register', '-e', APP, upstream.origin], {
    cwd: root,
  })
  baseURL = String(await once(app.stdout, 'data'))
})
after(() => (app.kill(), upstream.close()))

async function visitor(t, name, options = { baseURL }) {
  const context = await open.newContext(t, options)
  const handlers = [http.get(upstream.origin, () => new Response(name))]
  const network = await mockContext(context, { handlers, onUnhandledRequest: 'error' })
  const page = await context.newPage()
  const visit = async (path = '/') => (await page.goto(baseURL + path)).text()
  return { context, network, page, visit }
}

it('each context owns the server-side requests that it causes', async (t) => {
  const [one, two] = [await visitor(t, 'one'), await visitor(t, 'two', {})]
  assert.deepEqual(
    await Promise.all([
      one.visit(),
      two.visit(),
      one.context.request.get('/').then((it) => it.text()),
    ]),
    ['one', 'two', 'one'],
  )
  assert.equal(await two.page.evaluate(async () => (await fetch('/data')).text()), 'two')
  assert.equal(await one.visit('/away?to=/'), 'one')
  assert.deepEqual(
    [one, two].map(({ network }) => network.requests(upstream.origin).length),
    [3, 2],
  )
  two.network.verify()
  assert.equal(two.network.requests('/data')[0].request.headers.get('cookie'), null)
})

it('the ownership outlasts clearCookies(), and another test’s saved state', async (t) => {
  const one = await visitor(t, 'one')
  const two = await visitor(t, 'two', { baseURL, storageState: await one.context.storageState() })
  await one.context.clearCookies()
  assert.deepEqual([await one.visit(), await two.visit()], ['one', 'two'])
})

it('a call that withholds the cookie is a miss, since the server could not tell whose it is', async (t) => {
  t.mock.method(console, 'error', () => {})
  const { context, network, page, visit } = await visitor(t, 'one')
  await visit()
  await context.clearCookies()
  assert.equal(await page.evaluate(fetchText, ['/data']), 'one')
  assert.equal(await page.evaluate(fetchText, ['/data', { credentials: 'omit' }]), 'failed')
  assert.throws(network.verify, /No handler matched GET \S+\/data/)
})

it('another host is sent nothing of it, even by a redirect', async (t) => {
  const echo = ({ headers }) => Response.json([...headers])
  const other = await untilEnd(t, startRealServer(echo))
  const { visit } = await visitor(t, 'one')
  const sent = await visit(`/away?to=http://localhost:${other.port}/`)
  assert.match(sent, /user-agent/)
  assert.doesNotMatch(sent, /standin|tcp:/)
})

it('a server without the hook sees no probe and gets no cookie', async (t) => {
  const { context, site } = await open(t)
  assert.deepEqual([site.requests, await context.cookies()], [['GET /'], []])
})

it('a request that outlives its mock fails, and close() takes the cookie away', async (t) => {
  const { context, network, visit } = await visitor(t, 'one')
  const [{ name, value }] = await context.cookies()
  await network.close()
  const late = await fetch(baseURL, { headers: { cookie: `${name}=${value}` } })
  assert.deepEqual([await late.text(), upstream.requests], ['ERR_STANDIN_BRIDGE', []])
  assert.equal(await visit(), 'real')
})
