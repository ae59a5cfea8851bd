// `server.serve()`, called by curl, which knows nothing of this process.
import assert from 'node:assert/strict'
import { once } from 'node:events'
import nodeHttp from 'node:http'
import { text } from 'node:stream/consumers'
import { test } from 'node:test'
import { delay, http, HttpResponse, passthrough, sse, ws } from 'standin'
import { setupServer } from 'standin/node'
import { deferred } from '../../support/mocking.js'
import { curl } from '../../support/serve.js'

const API = 'https://api.test'
const say = (path, words, options) => http.get(path, () => HttpResponse.text(words), options)
const get = async (...args) => (await curl(...args)).stdout
const statusOf = (...args) => get('--output', '/dev/null', '--write-out', '%{http_code}', ...args)
const summaryOf = (server) =>
  server.requests().map(({ request, outcome }) => `${request.method} ${request.url} ${outcome}`)

async function start(t, handlers, options) {
  const server = setupServer(...handlers)
  const errors = t.mock.method(console, 'error', () => {}).mock
  t.after(() => server.close())
  return { server, errors, ...(await server.serve(options)) }
}

test('use(), scenarios and the journal work through the port', async (t) => {
  const echo = http.post(`${API}/users`, async ({ request }) =>
    HttpResponse.json(await request.json()),
  )
  const { server, url } = await start(t, [say(`${API}/me`, 'Ada'), echo])
  assert.match(url, /^http:\/\/127\.0\.0\.1:\d+$/)
  assert.equal(await get(`${url}/me`), 'Ada')
  server.use(say('https://billing.test/plan', 'free'))
  assert.equal(await get(`${url}/plan`), 'free')
  server.scenarios({ other: [say(`${API}/me`, 'Grace')] })
  server.scenario('other')
  assert.equal(await get(`${url}/me`), 'Grace')
  assert.equal(await get('--data', '{"id":1}', `${url}/users`), '{"id":1}')
  assert.deepEqual(await (await server.waitForRequest(echo)).request.json(), { id: 1 })
  assert.equal(server.requests().length, 4)
  server.verify({ unused: false })
})

test('a miss is a 404, one entry and one failure, however many readings were tried', async (t) => {
  const picky = (origin) => say(`${origin}/a`, 'a', { query: { key: '1' } })
  const { server, url, errors } = await start(t, [picky(API), picky('https://other.test')])
  const unhandled = []
  server.events.on('request:unhandled', ({ request }) => unhandled.push(request.url))
  assert.equal(await statusOf(`${url}/a`), '404')
  assert.deepEqual(summaryOf(server), [`GET ${API}/a unhandled`])
  assert.deepEqual([unhandled, errors.callCount()], [[`${API}/a`], 1])
  assert.throws(
    () => server.verify(),
    ({ message }) => /GET https:\/\/api.test\/a/.test(message) && !/times|To allow/.test(message),
  )
})

test('a later reading that matches leaves no miss behind', async (t) => {
  const events = sse(`${API}/events`, ({ client }) => (client.send({ data: 'hi' }), client.close()))
  const { server, url } = await start(t, [say(`${API}/a`, 'a'), events])
  assert.equal(await statusOf('--head', `${url}/a`), '200')
  assert.match(await get(`${url}/events`), /data: ?hi/)
  assert.deepEqual(summaryOf(server), [`GET ${API}/a mocked`, `GET ${API}/events mocked`])
  server.verify()
})

test('nothing is passed on, and that fails verify() and does not hold up idle()', async (t) => {
  const { server, url } = await start(t, [http.get(`${API}/real`, passthrough)])
  assert.equal(await statusOf(`${url}/real`), '404')
  await server.idle()
  assert.throws(() => server.verify(), /left GET https:\/\/api.test\/real to the real server/)
})

test("a browser's favicon, and a miss under 'bypass', do not fail verify()", async (t) => {
  const { server, url } = await start(t, [])
  assert.equal(await statusOf(`${url}/favicon.ico`), '404')
  server.listen({ onUnhandledRequest: 'bypass' })
  assert.equal(await statusOf(`${url}/a`), '404')
  server.verify()
})

test('each boundary has a port of its own, also for what its resolvers change', async (t) => {
  const { server, url } = await start(t, [say('/who', 'outside')])
  const visit = server.boundary(async (name) => {
    server.use(http.post('/who', () => (server.use(say('/who', name)), new HttpResponse())))
    const port = await server.serve()
    await curl('--request', 'POST', `${port.url}/who`)
    return [await get(`${port.url}/who`), server.requests().length]
  })
  assert.deepEqual(await Promise.all([visit('a'), visit('b')]), [
    ['a', 2],
    ['b', 2],
  ])
  assert.equal(await get(`${url}/who`), 'outside')
})

test('while the server listens, its own process reaches the port, and is counted once', async (t) => {
  const chat = ws
    .link('wss://api.test/chat')
    .addEventListener('connection', ({ client }) => client.send('hi'))
  const { server, url } = await start(t, [say('/me', 'Ada'), chat])
  server.listen({ onUnhandledRequest: 'error', baseUrl: `${API}/v1` })
  assert.equal(await (await fetch(`${url}/v1/me`)).text(), 'Ada')
  assert.equal(await text((await once(nodeHttp.get(`${url}/v1/me`), 'response'))[0]), 'Ada')
  assert.deepEqual(summaryOf(server), Array(2).fill(`GET ${API}/v1/me mocked`))
  const socket = new WebSocket(`${url.replace('http', 'ws')}/chat`)
  assert.equal((await once(socket, 'message'))[0].data, 'hi')
  socket.close()
  server.verify()
})

test('close() ends what is under way, and a closed port is no longer spared', async (t) => {
  const arrived = deferred()
  const hang = http.get('/hang', () => (arrived.resolve(), delay('infinite')))
  const { server, url, close } = await start(t, [hang])
  const hanging = curl(`${url}/hang`)
  await arrived
  await Promise.all([close(), close()])
  assert.notEqual((await hanging).code, 0)
  assert.equal((await curl(url)).code, 7)
  server.listen({ onUnhandledRequest: 'error' })
  await assert.rejects(fetch(`${url}/a`), { code: 'ERR_STANDIN_UNHANDLED_REQUEST' })
})

test("the server's close() closes its ports, even one that is still opening", async (t) => {
  const { server, url } = await start(t, [])
  const opening = server.serve()
  server.close()
  assert.deepEqual([(await curl((await opening).url)).code, (await curl(url)).code], [7, 7])
})

test('unknown pages and names are refused, with the option that allows them', async (t) => {
  const page = ['--header', 'origin: https://app.example']
  const name = ['--header', 'host: mocks.example']
  const { server, url } = await start(t, [say('/a', 'a')])
  assert.match(await get(...page, `${url}/a`), /add "https:\/\/app.example" to the option "cors"/)
  assert.match(await get(...name, `${url}/a`), /add "mocks.example" to the option "allowHosts"/)
  assert.deepEqual(server.requests(), [])
  const open = await server.serve({ cors: ['https://app.example'], allowHosts: ['*.example'] })
  assert.equal(await get(...page, ...name, `${open.url}/a`), 'a')
})

test('bad options and a port in use are named', async (t) => {
  const { server, url } = await start(t, [])
  for (const [options, message] of [
    [{ port: '80' }, /"port" of serve\(\) must be a whole number/],
    [{ prot: 1 }, /Did you mean "port"/],
    [{ host: '' }, /"host"/],
    [{ cors: ['https://app.test/'] }, /"cors"/],
    [{ allowHosts: ['https://a.test'] }, /"allowHosts"/],
    [{ port: Number(new URL(url).port) }, /EADDRINUSE.*leave "port" out/],
  ]) {
    await assert.rejects(server.serve(options), { code: 'ERR_STANDIN_INVALID_OPTION', message })
  }
})

test('a resolver that returns nothing is one failure, which does not claim that anything left', async (t) => {
  const { server, url } = await start(t, [http.get(`${API}/a`, () => {})])
  assert.equal(await statusOf(`${url}/a`), '404')
  assert.throws(
    () => server.verify(),
    ({ message }) => message.split('\n- ').length === 2 && !/real network/.test(message),
  )
})
