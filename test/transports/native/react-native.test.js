import assert from 'node:assert/strict'
import { spawnSync } from 'node:child_process'
import { after, test } from 'node:test'
import { fileURLToPath } from 'node:url'
import { backend, TEXT } from '../contract/backend.js'
import { startRealServer } from '../../support/real-server.js'
import { BUNDLE, startApp } from './device.js'

const real = await startRealServer(backend)
after(() => real.close())

const inApp = (code, argument) => startApp().run(code, argument)

test('the app has none of the globals that standin must do without', async () => {
  const names = ['ReadableStream', 'TextEncoder', 'TextDecoder', 'BroadcastChannel', 'Buffer']
  const found = await inApp(
    (_, wanted) => [wanted.filter((name) => name in globalThis), fetch.polyfill],
    names,
  )
  assert.deepEqual(found, [[], true])
})

test('the Hermes compiler accepts the bundle', () => {
  const folder = { linux: 'linux64-bin', darwin: 'osx-bin', win32: 'win64-bin' }[process.platform]
  const [hermesc, bundle, out] = [
    new URL(`node_modules/hermes-compiler/hermesc/${folder}/hermesc`, import.meta.url),
    BUNDLE,
    new URL('.cache/app.hbc', import.meta.url),
  ].map((url) => fileURLToPath(url))
  const { status, stderr } = spawnSync(hermesc, ['-w', '-emit-binary', '-out', out, bundle])
  assert.deepEqual([status, String(stderr)], [0, ''])
})

test('fetch and axios get a handler’s JSON, and the handler gets theirs', async () => {
  const answers = await inApp(async ({ setupServer, http, HttpResponse, axios }, text) => {
    setupServer(
      http.post('https://api.test/users/:id', async ({ request, params }) => {
        const echo = { ...params, ...(await request.json()), tag: request.headers.get('x-tag') }
        return HttpResponse.json(echo, { status: 201, headers: { 'x-reply': 'yes' } })
      }),
    ).listen()
    const url = 'https://api.test/users/7'
    const headers = { 'X-Tag': 'a' }
    const one = await fetch(url, { method: 'POST', headers, body: JSON.stringify({ text }) })
    const two = await axios.post(url, { text }, { headers })
    return [
      [one.status, one.headers.get('x-reply'), await one.json(), one instanceof Response],
      [two.status, two.headers['x-reply'], two.data, two.request instanceof XMLHttpRequest],
    ]
  }, TEXT)
  assert.deepEqual(answers, Array(2).fill([201, 'yes', { id: '7', text: TEXT, tag: 'a' }, true]))
})

test('the journal has the requests of fetch and axios, with their bodies', async () => {
  const entries = await inApp(async ({ setupServer, http, HttpResponse, axios }, text) => {
    const server = setupServer(http.post('*/notes', () => HttpResponse.json({ text })))
    server.listen({ onUnhandledRequest: 'error' })
    const url = 'https://api.test/notes?page=2'
    void fetch(url, { method: 'POST', body: JSON.stringify({ text }) })
    await server.waitForRequest('POST /notes')
    void axios.post(url, { text })
    await server.idle()
    server.verify({ unused: true })
    const found = server.requests('POST /notes', { query: { page: 2 }, body: { text } })
    const read = async ({ request, response }) => [await request.json(), await response.json()]
    return Promise.all([...found, ...found].map(read))
  }, TEXT)
  assert.deepEqual(entries, Array(4).fill([{ text: TEXT }, { text: TEXT }]))
})

test('a request that goes out is seen once, by handlers, listeners and the server', async () => {
  real.requests.length = 0
  const [bodies, seen] = await inApp(async (app, url) => {
    const server = app.setupServer(
      app.http.post(url, ({ request }) => {
        request.headers.set('x-tag', 'edited')
        return app.passthrough()
      }),
    )
    const seen = []
    server.events.on('request:start', () => seen.push('start'))
    server.events.on('response:bypass', ({ response }) => seen.push(response.json()))
    server.listen()
    const headers = { 'x-tag': 'own', 'content-type': 'text/plain' }
    const one = await (await fetch(url, { method: 'POST', headers, body: 'é' })).json()
    const two = await app.axios.post(url, 'é', { headers })
    return [[one, two.data], await Promise.all(seen)]
  }, `${real.origin}/contract/echo`)
  const path = '/contract/echo'
  const echo = { method: 'POST', path, type: 'text/plain', tag: 'edited', body: 'é' }
  assert.deepEqual(bodies, [echo, echo])
  assert.deepEqual(seen, ['start', echo, 'start', echo])
  assert.deepEqual(real.requests, [`POST ${path}`, `POST ${path}`])
})

test('a handler can patch the real response with bypass()', async () => {
  const text = await inApp(async ({ setupServer, http, HttpResponse, bypass, axios }, url) => {
    const patched = async ({ request }) =>
      HttpResponse.text(`${await (await fetch(bypass(request))).text()}!`)
    setupServer(http.get(url, patched)).listen()
    return (await axios.get(url)).data
  }, `${real.origin}/contract/text`)
  assert.equal(text, `${TEXT}!`)
})

test('a refused request and HttpResponse.error() fail, and nothing goes out', async () => {
  real.requests.length = 0
  const app = startApp()
  const errors = await app.run(async ({ setupServer, http, HttpResponse, axios }, origin) => {
    const server = setupServer(http.get('*/down', () => HttpResponse.error()))
    server.listen({ onUnhandledRequest: 'error' })
    const calls = ['missing', 'down'].flatMap((path) => [
      fetch(`${origin}/${path}`),
      axios.get(`${origin}/${path}`),
    ])
    return Promise.all(calls.map((call) => call.catch((error) => error.code ?? error.name)))
  }, real.origin)
  assert.deepEqual(errors, [
    'ERR_STANDIN_UNHANDLED_REQUEST',
    'ERR_NETWORK',
    'TypeError',
    'ERR_NETWORK',
  ])
  assert.equal(app.printed.filter((line) => line.includes('/missing, so it was refused')).length, 2)
  assert.deepEqual(real.requests, [])
})

test('groups, baseUrl, latency and faults work without streams', async () => {
  const seen = await inApp(async ({ setupServer, http, group, fault, axios }) => {
    const around = async (_, next) => (await next()).headers.set('x-via', 'group')
    const handlers = group(
      { baseUrl: '/users', around },
      http.get('/', () => new Response('all')),
      http.get('/:kind', ({ params }) => fault(params.kind)),
    )
    setupServer(...handlers).listen({ baseUrl: 'https://api.test/v1', latency: 1 })
    const url = 'https://api.test/v1/users'
    const response = await fetch(url)
    return [
      [response.headers.get('x-via'), await response.text()],
      await fetch(`${url}/truncated`).catch(({ name }) => name),
      await axios.get(`${url}/refused`).catch(({ code }) => code),
    ]
  })
  assert.deepEqual(seen, [['group', 'all'], 'TypeError', 'ERR_NETWORK'])
})

test('a relative redirect is followed with its body, and cookies are kept', async () => {
  const answers = await inApp(async ({ setupServer, http, HttpResponse, axios }, text) => {
    const headers = [
      ['location', '../café?step=2'],
      ['set-cookie', 'a=1; Path=/; Expires=Wed, 21 Oct 2099 07:28:00 GMT'],
      ['set-cookie', 'b=2; Path=/'],
    ]
    setupServer(
      http.post('https://api.test/v1/old/form', () => new Response(null, { status: 307, headers })),
      http.post('https://api.test/v1/café', async ({ request, cookies }) =>
        HttpResponse.json([request.url, await request.text(), cookies]),
      ),
    ).listen()
    const url = 'https://API.test:443/v1/old/form'
    const one = await fetch(url, { method: 'POST', body: text })
    const two = await fetch(new Request(url, { method: 'POST', body: text }))
    return [await one.json(), await two.json(), (await axios.post(url, text)).data]
  }, TEXT)
  const expected = ['https://api.test/v1/caf%C3%A9?step=2', TEXT, { a: '1', b: '2' }]
  assert.deepEqual(answers, [expected, expected, expected])
})

test('XHR reads text and bytes in each form, from a plain Response too', async () => {
  const app = startApp()
  const results = await app.run(async ({ setupServer, http, HttpResponse, axios }, text) => {
    setupServer(
      http.get('*/text', () => HttpResponse.text(text)),
      http.get('*/plain', () => new Response(text)),
      http.get('*/bytes', () => HttpResponse.arrayBuffer(Uint8Array.of(0, 255, 128).buffer)),
    ).listen()
    const get = async (path, responseType) =>
      (await axios.get(`https://api.test/${path}`, { responseType })).data
    return {
      plain: await get('plain', 'text'),
      blob: await new Response(await get('text', 'blob')).text(),
      encoded: [...new Uint8Array(await get('text', 'arraybuffer'))],
      bytes: [...new Uint8Array(await get('bytes', 'arraybuffer'))],
      fetched: [...new Uint8Array(await (await fetch('https://api.test/bytes')).arrayBuffer())],
      binaryBlob: await get('bytes', 'blob').catch((error) => error.code),
    }
  }, TEXT)
  assert.deepEqual(results, {
    plain: TEXT,
    blob: TEXT,
    encoded: [...Buffer.from(TEXT)],
    bytes: [0, 255, 128],
    fetched: [0, 255, 128],
    binaryBlob: 'ERR_NETWORK',
  })
  assert.match(app.printed.join(), /cannot make a Blob of binary data/)
})

test('a handler reads an uploaded form', async () => {
  const photo = { uri: 'file:///photo.jpg', name: 'photo.jpg', type: 'image/jpeg' }
  const answers = await inApp(async ({ setupServer, http, HttpResponse, axios }, file) => {
    const read = async ({ request }) =>
      HttpResponse.json((await request.clone().formData()).getAll('photo'))
    setupServer(http.post('https://api.test/', read)).listen()
    const body = new FormData()
    body.append('photo', file)
    const one = await fetch('https://api.test', { method: 'POST', body })
    return [await one.json(), (await axios.post('https://api.test', body)).data]
  }, photo)
  assert.deepEqual(answers, [[photo], [photo]])
})

test('an abort and a timeout reach the handler', async () => {
  const results = await inApp(async ({ setupServer, http, axios }) => {
    const signals = []
    let aborter
    const hang = ({ request }) => {
      signals.push(request.signal)
      aborter?.abort()
      return new Promise(() => {})
    }
    setupServer(http.get('*', hang)).listen()
    const url = 'https://api.test/'
    const errors = [await axios.get(url, { timeout: 1 }).catch((error) => error.code)]
    for (const client of [fetch, axios]) {
      aborter = new AbortController()
      errors.push(await client(url, { signal: aborter.signal }).catch((error) => error.name))
    }
    return [errors, signals.map((signal) => signal.aborted)]
  })
  assert.deepEqual(results, [
    ['ECONNABORTED', 'AbortError', 'CanceledError'],
    [true, true, true],
  ])
})

test('an XHR fires the standard events, and opens again after an abort', async () => {
  const log = await inApp(async ({ setupServer, http, HttpResponse }) => {
    // Earlier versions of React Native do not make these global.
    for (const name of ['Event', 'EventTarget', 'DOMException']) delete globalThis[name]
    setupServer(http.all('*', () => HttpResponse.text('hello'))).listen()
    const xhr = new XMLHttpRequest()
    xhr.open('GET', 'https://api.test/')
    xhr.send()
    xhr.abort()
    const seen = []
    xhr.onreadystatechange = () => seen.push(xhr.readyState)
    xhr.onprogress =
      xhr.onload =
      xhr.upload.onprogress =
        (event) =>
          seen.push(`${event.target === xhr ? '' : 'upload '}${event.type} ${event.loaded}`)
    xhr.open('PUT', 'https://api.test/')
    xhr.send('é')
    await new Promise((resolve) => (xhr.onloadend = resolve))
    return seen
  })
  assert.deepEqual(log, [1, 'upload progress 2', 2, 3, 'progress 5', 4, 'load 5'])
})

test('servers compose, the newer first, and closing them restores the globals', async () => {
  const results = await inApp(async ({ setupServer, http, HttpResponse }) => {
    const globals = () => [fetch, XMLHttpRequest.prototype.send]
    const before = globals()
    const answering = (path, text) => setupServer(http.get(path, () => HttpResponse.text(text)))
    const get = async (path) => (await fetch(`https://api.test/${path}`)).text()
    const servers = [answering('*', 'older'), answering('*/a', 'newer')]
    for (const server of servers) server.listen()
    const texts = [await get('a'), await get('b')]
    const twice = await Promise.resolve()
      .then(() => servers[0].listen())
      .catch((error) => error.code)
    for (const server of [...servers, ...servers]) server.close()
    return [texts, twice, globals().map((value, index) => value === before[index])]
  })
  assert.deepEqual(results, [['newer', 'older'], 'ERR_STANDIN_ALREADY_LISTENING', [true, true]])
})
