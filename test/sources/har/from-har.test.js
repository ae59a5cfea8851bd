import assert from 'node:assert/strict'
import { once } from 'node:events'
import https from 'node:https'
import { text } from 'node:stream/consumers'
import { test } from 'node:test'
import { gzipSync } from 'node:zlib'
import { getResponse, group, http, HttpResponse } from 'standin'
import { fromHar } from 'standin/har'
import { startMocking } from '../../support/mocking.js'
import { API, archive, entry, MISS, post, posted, textAt } from './archives.js'

const replay = (t, entries, options) => startMocking(t, fromHar(archive(...entries), options))
const misses = (request, message = /is not in the HAR/) =>
  assert.rejects(request, { code: MISS, message })

test('repeats come in the order they were sent, and each scope has its own place', async (t) => {
  const at = (second) => ({ startedDateTime: `2020-01-01T00:00:0${second}Z` })
  const server = replay(
    t,
    [3, 1, 2].map((n) => entry('GET /job', String(n), at(n))),
  )
  const poll = () => textAt('/job')
  assert.equal(await poll(), '1')
  assert.deepEqual(await server.boundary(() => Promise.all([poll(), poll()]))(), ['2', '3'])
  assert.deepEqual([await poll(), await poll(), await poll()], ['2', '3', '3'])
  server.reset()
  assert.equal(await poll(), '1')
})

test('queries are told apart by what they mean', async (t) => {
  replay(
    t,
    ['', '?a=1&b=x+y', '?a=1&a=2', '?a=2&a=1'].map((it) => entry(`GET /q${it}`, it)),
  )
  assert.equal(await textAt('/q?b=x%20y&a=1'), '?a=1&b=x+y')
  assert.equal(await textAt('/q?a=2&a=1'), '?a=2&a=1')
  assert.equal(await textAt('/q'), '')
  await misses(textAt('/q?a=1'))
})

test('bodies are told apart by what they mean', async (t) => {
  const json = [
    '{"a":1,"b":[1,2]}',
    '{"a":"1","b":[1,2]}',
    '{"a.b":1}',
    '{"a":{"b":1}}',
    '{"a":{}}',
  ]
  json.push('{"a":[]}', '{}', '[1]', '{"0":1}', '[9007199254740992]', '[9007199254740993]')
  const form = {
    mimeType: 'application/x-www-form-urlencoded',
    params: [{ name: 'a', value: 'b c' }],
  }
  replay(t, [
    ...json.map((it) => entry('POST /b', it, posted('application/json', it))),
    entry('POST /b', 'form', { request: { postData: form } }),
    entry('POST /b', 'none'),
  ])
  for (const body of json.toReversed()) assert.equal(await textAt('/b', post(body)), body)
  assert.equal(await textAt('/b', post('{ "b": [1, 2], "a": 1.0 }')), json[0])
  assert.equal(await textAt('/b', post(new URLSearchParams({ a: 'b c' }))), 'form')
  assert.equal(await textAt('/b', post()), 'none')
  await misses(textAt('/b', post('{"a":1,"b":[2,1]}')), /body\.b\.0 is 2, expected 1/)
})

test('what a browser left out of a request is not held against it', async (t) => {
  const part = (head, value) => `--x\r\nContent-Disposition: form-data; ${head}\r\n\r\n${value}\r\n`
  const upload = `${part('name="title"', 'Cat')}${part('name="file"; filename="a.png"', '')}--x--`
  replay(t, [
    entry('POST /upload', 'stored', posted('multipart/form-data; boundary=x', upload)),
    entry('PUT /blob', 'any', { request: { bodySize: 5000 } }),
  ])
  const form = (title) => {
    const data = new FormData()
    data.set('title', title)
    data.set('file', new File(['pixels'], 'a.png'))
    return post(data)
  }
  assert.equal(await textAt('/upload', form('Cat')), 'stored')
  await misses(textAt('/upload', form('Dog')), /body\.title is "Dog", expected "Cat"\nRecord/)
  assert.equal(await textAt('/blob', { method: 'PUT', body: 'abc' }), 'any')
})

test('a path is text, and its case and trailing slash count', async (t) => {
  const paths = [
    '/a:b',
    '/a/:id',
    '/(x)*+',
    '/{y}',
    '/caf%C3%A9',
    '/Ab',
    '/ab',
    '/ab/',
    '/__proto__',
  ]
  replay(
    t,
    paths.map((path) => entry(`GET ${path}`, path)),
  )
  for (const path of paths) assert.equal(await textAt(path), path)
  await misses(textAt('/AB'), /differs in case/)
  await assert.rejects(textAt('/a/7'), { code: 'ERR_STANDIN_UNHANDLED_REQUEST' })
})

test('a near miss is refused, explained, and fails verify()', async (t) => {
  const har = archive(entry('GET /list?page=1&size=9', 'a'), entry('GET /list?page=1&size=20', 'b'))
  const server = startMocking(t, fromHar(har))
  const message = /GET https:\/\/api.test\/list\n +- query\.page is "2", expected "1"\n +Record/
  await misses(textAt('/list?page=2&size=20'))
  assert.throws(() => server.verify(), { message })
  assert.equal(server.requests()[0].outcome, 'failed', 'no strategy was asked to let it out')
})

test('with onMiss: "next", a miss goes on to later handlers and to the strategy', async (t) => {
  const har = archive(entry('POST /a', 'recorded', posted('text/plain', '1')))
  const echo = async ({ request }) => HttpResponse.text(await request.text())
  startMocking(t, [
    ...fromHar(har, { onMiss: 'next' }),
    http.post(`${API}/a`, echo, { once: true }),
  ])
  assert.equal(await textAt('/a', post('1')), 'recorded')
  assert.equal(await textAt('/a', post('2')), '2')
  await assert.rejects(textAt('/a', post('3')), { code: 'ERR_STANDIN_UNHANDLED_REQUEST' })
})

test('volatile fields and credentials may differ, but an exact match comes first', async (t) => {
  const login = (password) => JSON.stringify({ password })
  replay(t, [
    entry('GET /a?_=1&ts=1577836800&t=42', 'a'),
    entry('POST /login', 'no', posted('application/json', login('wrong'))),
    entry('POST /login', 'yes', posted('application/json', login('right'))),
  ])
  assert.equal(await textAt('/a?ts=1999999999&t=42'), 'a')
  await misses(textAt('/a?t=43'), /query\.t is "43"/)
  assert.equal(await textAt('/login', post(login('right'))), 'yes')
  assert.equal(await textAt('/login', post(login('other'))), 'no')
})

test('ignore and compare change what counts', async (t) => {
  const speaking = (language) => ({ request: { headers: { 'Accept-Language': language } } })
  const call = (id, query) => JSON.stringify({ query, items: [{ id }] })
  replay(
    t,
    [
      entry('GET /hi', 'Hello', speaking('en')),
      entry('GET /hi', 'Hallo', speaking('de')),
      entry('POST /rpc?v=1', 'done', posted('application/json', call(1, '{ a }'))),
    ],
    { compare: ['headers.accept-language'], ignore: ['query', 'body.items.id', /^body\.x\d/] },
  )
  assert.equal(await textAt('/hi', { headers: { 'accept-language': 'de' } }), 'Hallo')
  await misses(textAt('/hi'), /headers\.accept-language is missing/)
  assert.equal(await textAt('/rpc?v=2', post(call(2, '{ a }').replace('{', '{"x1":1,'))), 'done')
  await misses(textAt('/rpc', post(call(1, '{ b }'))), /body\.query is/)
})

test('bodies reach fetch and node:https whole, whatever the headers claimed', async (t) => {
  const gzip = { 'Content-Encoding': 'gzip', 'Content-Length': '3', 'Transfer-Encoding': 'chunked' }
  const [zipped, content] = [gzipSync('zipped').toString('base64'), { encoding: 'base64' }]
  replay(t, [
    entry('GET /decoded', 'décoded', { response: { headers: gzip } }),
    entry('GET /zipped', zipped, { response: { headers: gzip }, content }),
    entry('GET /base64', '_-8A\n', { content }),
    entry('GET /latin', 'é', { content: { mimeType: 'text/html; charset=ISO-8859-1' } }),
    entry('GET /absent', undefined, { content: { size: 99 } }),
    entry('DELETE /gone', 'stray', { response: { status: 204 } }),
    entry('HEAD /head', '', { response: { headers: { 'Content-Length': '99' } } }),
  ])
  assert.equal(await textAt('/decoded'), 'décoded')
  const [message] = await once(https.get(`${API}/decoded`), 'response')
  assert.deepEqual(
    [message.headers['content-encoding'], await text(message)],
    [undefined, 'décoded'],
  )
  assert.equal(await textAt('/zipped'), 'zipped')
  assert.deepEqual([...(await (await fetch(`${API}/base64`)).bytes())], [0xff, 0xef, 0])
  const headerAt = async (path, name, init) => (await fetch(API + path, init)).headers.get(name)
  assert.equal(await headerAt('/latin', 'content-type'), 'text/html; charset=utf-8')
  assert.equal(await textAt('/absent'), '')
  assert.equal(await textAt('/gone', { method: 'DELETE' }), '')
  assert.equal(await headerAt('/head', 'content-length', { method: 'HEAD' }), '99')
})

test('headers are taken as tools write them, and a cookie keeps its lifetime', async (t) => {
  t.mock.timers.enable({ apis: ['Date'], now: Date.UTC(2030, 0, 1) })
  const cookies =
    'a=1; Expires=Thu, 02 Jan 2020 00:00:00 GMT\nb=; Expires=Thu, 01 Jan 1970 00:00:00 GMT'
  const headers = { ':status': '200', 'Set-Cookie': cookies, ' X-Name ': '名' }
  replay(t, [
    entry('GET /old', '', { response: { status: 302, redirectURL: '/new' } }),
    entry('GET /new', 'new', { response: { headers, statusText: 'Gut\r\n' } }),
  ])
  const response = await fetch(`${API}/old`)
  assert.deepEqual([response.url, response.statusText], [`${API}/new`, 'Gut'])
  assert.equal(Buffer.from(response.headers.get('x-name'), 'latin1').toString(), '名')
  assert.deepEqual(response.headers.getSetCookie(), [
    'a=1; Expires=Wed, 02 Jan 2030 00:00:00 GMT',
    'b=; Expires=Thu, 01 Jan 1970 00:00:00 GMT',
  ])
})

test('a 304 is the cached 200 to a client that has no cache', async (t) => {
  const response = { status: 304 }
  replay(t, [
    entry('GET /with', 'cached', { response }),
    entry('GET /without', 'first'),
    entry('GET /without', undefined, { response }),
  ])
  assert.equal((await fetch(`${API}/with`, { headers: { 'if-none-match': '"a"' } })).status, 304)
  assert.equal(await textAt('/with'), 'cached')
  assert.deepEqual([await textAt('/without'), await textAt('/without')], ['first', 'first'])
})

test('a failed entry fails as it did, and is no fault of the test', async (t) => {
  const server = replay(t, [
    entry('GET /a', '', { response: { status: 0, _error: 'net::ERR_CONNECTION_REFUSED' } }),
    entry('GET /b', '', { response: { status: -1 } }),
  ])
  await assert.rejects(textAt('/a'), (error) => error.cause.code === 'ECONNREFUSED')
  await assert.rejects(textAt('/b'), TypeError)
  server.verify()
})

test('a request that the app gave up does not fail the one that it waited for', async (t) => {
  const failed = (path, _error) => entry(`GET ${path}`, '', { response: { status: 0, _error } })
  replay(t, [
    ...['net::ERR_ABORTED', 'NS_BINDING_ABORTED', 'cancelled'].map((it) => failed('/a', it)),
    failed('/b', 'net::ERR_CONNECTION_ABORTED'),
    failed('/c', 'net::ERR_ABORTED'),
    entry('GET /a', 'answer'),
    entry('GET /b', 'answer'),
  ])
  assert.equal(await textAt('/a'), 'answer')
  await assert.rejects(textAt('/b'), TypeError)
  await assert.rejects(textAt('/c'), TypeError)
})

test("Safari's joined cookies, bare redirects and words for a failure", async (t) => {
  const cookies = ['a=1,b=2; Expires=Thu, 01 Jan 1970 00:00:00 GMT', 'c=3; Path=/']
  replay(t, [
    entry('POST /login', 'first', { request: { bodySize: 9 } }),
    entry('POST /login', undefined, {
      startedDateTime: '1970-01-01T00:00:12.000Z',
      request: { bodySize: -1, headers: { 'Content-Type': 'text/plain' } },
      response: { status: 303, redirectURL: '/home' },
    }),
    entry('GET /home', 'home', { response: { headers: { 'Set-Cookie': cookies.join(', ') } } }),
    entry('GET /down', '', { response: { status: 0, _error: 'Could not connect to the server.' } }),
  ])
  assert.equal(await textAt('/login', post('name=Ada')), 'first')
  const home = await fetch(`${API}/login`, post('name=Ada'))
  assert.deepEqual([await home.text(), home.headers.getSetCookie()], ['home', cookies])
  await assert.rejects(textAt('/down'), (error) => error.cause.code === 'ECONNREFUSED')
})

test("a proxy's JSON that was cut up as a form, and its request in base64", async (t) => {
  const mimeType = 'application/x-www-form-urlencoded'
  const params = [
    { name: '{"a":"b', value: 'c' },
    { name: 'd"}', value: '' },
  ]
  replay(t, [
    entry('POST /a', 'json', { request: { postData: { mimeType, params } } }),
    entry('POST /a', 'form', {
      request: { postData: { mimeType, text: btoa('a=1'), encoding: 'base64' } },
    }),
  ])
  assert.equal(await textAt('/a', post('{"a":"b=c&d"}', { 'content-type': mimeType })), 'json')
  assert.equal(await textAt('/a', post(new URLSearchParams({ a: 1 }))), 'form')
})

test('recorded timing is kept only on request', async (t) => {
  const slow = [entry('GET /slow', 'late', { time: 3_600_000 })]
  const server = replay(t, slow)
  assert.equal(await textAt('/slow'), 'late')

  server.use(...fromHar(archive(...slow), { timing: true }))
  const timers = t.mock.method(globalThis, 'setTimeout', (callback) => queueMicrotask(callback))
  assert.equal(await textAt('/slow'), 'late')
  assert.deepEqual(
    timers.mock.calls.map((call) => call.arguments[1]),
    [3_600_000],
  )
})

test('origin moves a recording, and its handlers work in groups and outside a server', async (t) => {
  const har = archive(entry('GET /a', '1'), entry('GET /a', '2'))
  const server = startMocking(t, fromHar(har, { origin: 'http://other.test:81' }))
  assert.equal(await textAt('http://other.test:81/a'), '1')
  await assert.rejects(textAt('/a'), { code: 'ERR_STANDIN_UNHANDLED_REQUEST' })

  const around = async (_, next) => HttpResponse.text(`(${await (await next()).text()})`)
  server.use(...group({ around }, fromHar(har, { origin: '*' })))
  assert.equal(await textAt('https://any.test/a'), '(1)')
  await assert.rejects(textAt('/below/a'), { code: 'ERR_STANDIN_UNHANDLED_REQUEST' })

  const handlers = fromHar(har)
  const ask = async () => (await getResponse(handlers, new Request(`${API}/a`))).text()
  assert.deepEqual([await ask(), await ask()], ['1', '2'])
})
