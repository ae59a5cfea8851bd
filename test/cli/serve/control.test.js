import assert from 'node:assert/strict'
import { once } from 'node:events'
import nodeHttp from 'node:http'
import { test } from 'node:test'
import { untilEnd } from '../../support/mocking.js'
import { listen } from '../../support/real-server.js'
import { curl, handlersFile, serve } from '../../support/serve.js'

const mocks = (scenario = 'outage') => ({
  'mocks.js': `${handlersFile(`
    http.get('https://api.test/users', () => HttpResponse.json(['Ada'])),
    http.post('https://api.test/users', () => new HttpResponse(new Uint8Array([255]), { status: 201 })),
    http.get('https://api.test/boom', () => { throw new Error('Boom.') }),
    sse('https://api.test/events', ({ client }) => client.send({ data: 'hi' })),`)}
    export const scenarios = { ${scenario}: [http.get('https://api.test/users', () => HttpResponse.text('down'))] }`,
})

async function start(t, args = [], options) {
  const server = await serve(t, ['mocks.js', ...args], mocks(), options)
  const origin = `http://127.0.0.1:${server.port}`
  async function api(method, path, body) {
    const init = { method, headers: { connection: 'close' } }
    const sent = typeof body === 'object' ? JSON.stringify(body) : body
    const response = await fetch(`${origin}/__standin/${path}`, { ...init, body: sent })
    const text = await response.text()
    return { status: response.status, body: text && JSON.parse(text) }
  }
  const statusWith = async (path, ...headers) => {
    const options = ['--output', '/dev/null', '--write-out', '%{http_code}']
    const sent = headers.flatMap((header) => ['--header', header])
    return Number((await curl(...options, ...sent, origin + path)).stdout)
  }
  return { ...server, api, statusWith }
}

test('scenarios and routes steer the mocks, until a reset', async (t) => {
  const { api, text, origin } = await start(t)
  assert.deepEqual((await api('GET', 'scenario')).body, { name: null, names: ['outage'] })
  assert.equal((await api('PUT', 'scenario', { name: 'outage' })).body.name, 'outage')
  assert.equal(await text('/users'), 'down')

  const first = await api('POST', 'routes', { method: 'get', path: '/users', body: [], times: 1 })
  assert.equal(first.status, 201)
  assert.deepEqual([await text('/users'), await text('/users')], ['[]', 'down'])
  const teapot = { path: '/tea/:id', status: 418, headers: { 'x-a': 'b' }, body: '${1}' }
  const { id } = (await api('POST', 'routes', teapot)).body
  const again = await fetch(`${origin}/tea/2`)
  assert.deepEqual(
    ['content-type', 'content-length'].map((name) => again.headers.get(name)),
    ['text/plain', '4'],
  )
  assert.equal(await text('/users'), 'down', 'a spent route stays spent')
  const tea = await fetch(`${origin}/tea/1`, { method: 'PUT' })
  assert.deepEqual([tea.status, tea.headers.get('x-a'), await tea.text()], [418, 'b', '${1}'])
  assert.deepEqual((await api('GET', 'routes')).body, [{ id, ...teapot }, first.body])

  assert.equal((await api('DELETE', `routes/${id}`)).status, 204)
  assert.equal((await api('DELETE', `routes/${id}`)).status, 404)
  assert.equal((await api('DELETE', 'routes/')).status, 404)
  assert.deepEqual((await api('GET', 'routes')).body, [first.body])
  await api('POST', 'routes', { path: '*', fault: 'reset' })
  assert.equal((await curl(`${origin}/users`)).code, 56)
  await api('DELETE', 'routes')
  assert.equal(await text('/users'), 'down')

  await api('POST', 'routes', { path: '/graphql', operationName: 'Me', body: { data: 1 } })
  const ask = (operationName) =>
    text('/graphql', { method: 'POST', body: JSON.stringify({ operationName }) })
  assert.equal(await ask('Me'), '{"data":1}')
  assert.match(await ask('You'), /Nothing leaves/)

  assert.equal((await api('POST', 'reset')).status, 204)
  const after = await Promise.all(
    ['routes', 'requests', 'scenario', 'verify'].map((it) => api('GET', it)),
  )
  assert.deepEqual(
    after.map(({ body }) => body),
    [[], [], { name: null, names: ['outage'] }, { ok: true, failures: [] }],
  )
  assert.equal(await text('/users'), '["Ada"]')
})

test('requests lists what came, also while a stream is open, and verify what went wrong', async (t) => {
  const { api, text, origin } = await start(t)
  await text('/users?page=2', { method: 'POST', body: 'é', headers: { 'x-a': 'b' } })
  const stream = await fetch(`${origin}/events`)
  assert.deepEqual(await api('GET', 'verify'), { status: 200, body: { ok: true, failures: [] } })
  await text('/user')
  await text('/boom')

  const [post, events, miss, boom, ...rest] = (await api('GET', 'requests')).body
  await stream.body.cancel()
  assert.deepEqual(
    [
      post.method,
      post.url,
      post.status,
      post.handler,
      post.request.body,
      post.request.headers['x-a'],
    ],
    ['POST', 'https://api.test/users?page=2', 201, 'POST https://api.test/users', 'é', 'b'],
  )
  assert.deepEqual([post.response.body, post.response.encoding], ['/w==', 'base64'])
  assert.deepEqual(
    [events.response.body, miss.outcome, boom.outcome, rest],
    [null, 'unhandled', 'error', []],
  )
  assert.match(miss.diagnosis, /api.test\/users/)

  const { status, body } = await api('GET', 'verify')
  assert.deepEqual([status, body.ok, body.failures.length], [409, false, 2])
  assert.match(body.failures.join(), /GET https:\/\/api.test\/user\b.*Boom/s)
})

test('the panel is told only what has changed, and never waits for a stream', async (t) => {
  const { api, text, origin } = await start(t)
  await text('/users')
  let known = (await api('GET', 'internal/changes')).body
  async function poll() {
    const { body } = await api('GET', `internal/changes?run=${known.run}&since=${known.revision}`)
    known = body || known
    return body && [body.requests.map(({ serial }) => serial), body.listed, 'setup' in body]
  }
  assert.deepEqual(
    [known.setup.scenarios, JSON.stringify(known).includes('Ada')],
    [['outage'], false],
  )
  assert.equal(await poll(), '')
  const stream = await fetch(`${origin}/events`)
  const reader = stream.body.getReader()
  await reader.read()
  assert.deepEqual(await poll(), [[2], [[1, 2]], false])
  assert.match(await text(`/__standin/internal/body?id=${known.requests[0].id}`), /hi/)
  await api('PUT', 'scenario', { name: 'outage' })
  assert.deepEqual(await poll(), [[], [[1, 2]], true])
  await reader.cancel()
  await api('POST', 'reset')
  assert.deepEqual(await poll(), [[], [], true])
})

test('choices outlast a reload, but for a scenario that has gone', async (t) => {
  const { api, text, write, line } = await start(t)
  await api('PUT', 'scenario', { name: 'outage' })
  const route = (await api('POST', 'routes', { path: '/extra', body: 'extra' })).body
  write('mocks.js', `${mocks()['mocks.js']}\n`)
  await line(/^Reloaded/)
  assert.deepEqual([await text('/users'), await text('/extra')], ['down', 'extra'])
  write('mocks.js', mocks('other')['mocks.js'])
  await line(/^Reloaded/)
  await line(/The scenario is off. There is no scenario "outage"/)
  assert.deepEqual([await text('/users'), (await api('GET', 'routes')).body], ['["Ada"]', [route]])
})

test('a "scenarios" of another shape is reported, and the handlers are served', async (t) => {
  const file = `${handlersFile(`http.get('/a', () => HttpResponse.text('a'))`)}\nexport const scenarios = ['x']`
  const { text, line } = await serve(t, ['mocks.js'], { 'mocks.js': file })
  await line(/The export "scenarios" is ignored/)
  assert.equal(await text('/a'), 'a')
})

test('bad input gets a 4xx that names the cause, and changes nothing', async (t) => {
  const { api, text, port } = await start(t)
  await api('PUT', 'scenario', { name: 'outage' })
  for (const [method, path, body, status, cause] of [
    ['PUT', 'scenario', { name: 'outgae' }, 400, /Did you mean "outage"/],
    ['PUT', 'scenario', {}, 400, /Send {"name"/],
    ['PUT', 'scenario', '{"name":', 400, /not JSON/],
    ['PUT', 'scenario', undefined, 400, /no body/],
    ['POST', 'scenario', {}, 405, /takes GET, PUT/],
    ['GET', 'reset', undefined, 405, /takes POST/],
    ['GET', 'constructor', undefined, 404, /only: requests/],
    ['PATCH', 'internal/choices', '{"remove":', 400, /not JSON/],
    ['PATCH', 'internal/choices', { remove: ['scenario'] }, 400, /"add"/],
    ['PATCH', 'internal/choices', { remove: ['scenario'], add: { latency: -1 } }, 400, /latency/],
    ['PUT', 'internal/har', { name: 'a.har' }, 400, /"text"/],
    ['PUT', 'internal/har', { name: 'a.har', text: '[]' }, 400, /HAR|archive/i],
    ['GET', 'internal/changes?since=soon', undefined, 400, /whole number/],
    ['GET', 'internal/body?id=gone', undefined, 404, /no longer holds/],
    ['POST', 'routes', [], 400, /an object with a "path"/],
    ['POST', 'routes', { path: 'users' }, 400, /"path"/],
    ['POST', 'routes', { path: '/users?a=1' }, 400, /no query/],
    ['POST', 'routes', { path: '/:id(' }, 400, /path/],
    ['POST', 'routes', { path: '*', staus: 200 }, 400, /Did you mean "status"/],
    ['POST', 'routes', { path: '*', id: 'mine' }, 400, /no option "id"/],
    ['POST', 'routes', { path: '*', status: 99 }, 400, /200 to 599/],
    ['POST', 'routes', { path: '*', status: 204, body: 'a' }, 400, /has no body/],
    ['POST', 'routes', { path: '*', headers: { a: 'b\r\nc: d' } }, 400, /one line/],
    ['POST', 'routes', { path: '*', headers: { 'a b': 'c' } }, 400, /a b/],
    ['POST', 'routes', { path: '*', fault: 'slow' }, 400, /"refused"/],
    ['POST', 'routes', { path: '*', fault: 'dns', status: 500 }, 400, /gives no answer/],
    [
      'POST',
      'routes',
      `{"path":"*","body":${'['.repeat(50_000)}${']'.repeat(50_000)}}`,
      400,
      /nested/,
    ],
  ]) {
    const answer = await api(method, path, body)
    assert.equal(answer.status, status, String(cause))
    assert.match(answer.body.detail, cause)
  }
  // No upload is ever finished.
  for (const [method, path, headers, size] of [
    ['POST', 'routes', { 'content-length': 2 ** 30 }, 1],
    ['POST', 'routes', {}, 2 ** 20 + 1],
    ['PATCH', 'internal/choices', {}, 2 ** 20 + 1],
    ['PUT', 'internal/har', { 'content-length': 2 ** 25 + 1 }, 1],
  ]) {
    const upload = nodeHttp.request(`http://127.0.0.1:${port}/__standin/${path}`, {
      method,
      headers,
    })
    upload.on('error', () => {}).write(Buffer.alloc(size, ' '))
    assert.equal((await once(upload, 'response'))[0].statusCode, 413)
    upload.destroy()
  }
  assert.deepEqual([(await api('GET', 'routes')).body, await text('/users')], [[], 'down'])
})

test('other origins and unknown names are refused, even where the mocks answer them', async (t) => {
  for (const cors of ['*', 'off']) {
    const { statusWith, origin, port } = await start(t, ['--cors', cors])
    for (const header of [
      'origin: https://app.test',
      'origin: http://127.0.0.1:1',
      'origin: null',
      'sec-fetch-site: same-site',
      'host: api.test',
      'host: rebound.test',
    ]) {
      const statuses = [
        await statusWith('/users', header),
        await statusWith('/__standin/routes', header),
      ]
      assert.deepEqual(statuses, [200, 403], header)
      for (const path of ['', 'panel.js', 'internal/changes']) {
        assert.equal(await statusWith(`/__standin/${path}`, header), 403, `${header} ${path}`)
      }
    }
    assert.equal(await statusWith('/__standin/routes', `origin: ${origin}`), 200)
    assert.equal(await statusWith('/__standin/routes', `host: localhost:${port}`), 200)
  }
})

test('off loopback, it needs the token that is printed at start', async (t) => {
  const { statusWith, line } = await start(t, ['--host', '0.0.0.0'])
  const [token] = /\S{32}$/.exec(await line(/^Steer it at .* with the token /))
  const statuses = await Promise.all(
    ['', 'Bearer', 'Bearer wrong', `Bearer ${token}`].map((it) =>
      statusWith('/__standin/routes', `authorization: ${it}`),
    ),
  )
  assert.deepEqual([statuses, await statusWith('/users')], [[401, 401, 401, 200], 200])
  const ofPanel = ['', 'panel.js', 'internal/changes'].map((it) => statusWith(`/__standin/${it}`))
  assert.deepEqual(await Promise.all(ofPanel), [200, 200, 401])
})

test("under a tunnel's name it needs the token, which the environment can set", async (t) => {
  const env = { STANDIN_CONTROL_TOKEN: 'chosen' }
  const { statusWith } = await start(t, ['--allow-hosts', 'tunnel.test'], { env })
  const ask = (...headers) => statusWith('/__standin/routes', ...headers)
  const name = 'host: tunnel.test'
  assert.deepEqual(
    [await ask(), await ask(name), await ask(name, 'authorization: Bearer chosen')],
    [200, 401, 200],
  )
})

test('with --record, the journal has the real answers, and a client can still end a stream', async (t) => {
  let stream
  const real = nodeHttp.createServer(({ url }, response) => {
    if (url === '/whole') return response.writeHead(201).end('whole')
    stream = response.writeHead(200, { 'content-type': 'application/x-ndjson' })
    stream.write('1')
  })
  const { origin: proxy } = await untilEnd(t, listen(real))
  const { api, text, origin } = await start(t, ['--proxy', proxy, '--record', 'api.har'])
  assert.equal(await text('/whole'), 'whole')
  const ended = await fetch(`${origin}/ended`)
  stream.end('2')
  assert.equal(await ended.text(), '12')
  const left = await fetch(`${origin}/left`)
  await Promise.all([once(stream, 'close'), left.body.cancel()])
  assert.deepEqual(
    (await api('GET', 'requests')).body.map(({ status, response }) => [status, response?.body]),
    [
      [201, 'whole'],
      [200, '12'],
      [200, null],
    ],
  )
})

test('a reset fails a request that is pending, and the log does not call it a WebSocket', async (t) => {
  const waiting = `http.get('/slow', () => (console.log('waiting'), delay('infinite')))`
  const { text, line } = await serve(t, ['mocks.js'], { 'mocks.js': handlersFile(waiting) })
  const failed = assert.rejects(text('/slow'))
  await line(/^waiting/)
  await text('/__standin/reset', { method: 'POST' })
  await failed
  assert.match(await line(/--- GET \/slow/), /the mocks, network error$/)
})
