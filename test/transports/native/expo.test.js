// Expo's own fetch, over a stand-in for its native module. Each drawn call is made to a real server
// alone, passed through, and mocked. SEEDS=1-2000 tries other seeds.
import assert from 'node:assert/strict'
import { after, test } from 'node:test'
import { startRealServer } from '../../support/real-server.js'
import { chooser, seedsUpTo } from '../../support/seeds.js'
import { startExpoApp } from './device.js'

function drawCall({ pick, rarely }) {
  const status = rarely(204, 404, 500) ?? 200
  const delivery = status === 204 ? 'whole' : pick('whole', 'text', 'chunked', 'chunked', 'held')
  const method = pick('GET', 'POST', 'put', delivery === 'held' ? 'GET' : 'HEAD')
  return {
    status,
    delivery,
    method,
    content: status === 204 ? '' : pick('{"name":"Zoë"}', 'a=1', delivery === 'held' ? '1' : ''),
    redirect: rarely(302, 303),
    input: pick('string', 'URL', 'URL with clone', 'Request', 'like a Request'),
    headers: pick('record', 'pairs', 'Headers'),
    body: /GET|HEAD/.test(method) ? undefined : pick(undefined, 'text', 'stream'),
    reading:
      delivery === 'held'
        ? pick('cancel', 'abort')
        : pick('text', 'json', 'arrayBuffer', 'bytes', 'formData', 'reader', 'clone', 'twice'),
    failure: rarely(rarely('aborted', 'dropped'), 'dropped'),
  }
}

/** Runs in the real server and, as text, in the app's handler. */
async function answer(request, draw, MakeResponse) {
  if (draw.failure === 'dropped') return Response.error()
  if (draw.redirect && request.url.endsWith('/first')) {
    return new MakeResponse(null, { status: draw.redirect, headers: { location: 'second' } })
  }
  const sent = [request.method, request.headers.get('x-one'), await request.text()]
  const bytes = new TextEncoder().encode(draw.content)
  const start = (controller) => {
    for (const byte of bytes) controller.enqueue(Uint8Array.of(byte))
    if (draw.delivery !== 'held') controller.close()
  }
  const body = { whole: bytes, text: draw.content }[draw.delivery] ?? new ReadableStream({ start })
  const headers = { 'content-type': 'text/plain', 'x-sent': encodeURIComponent(sent.join()) }
  return new MakeResponse(draw.status === 204 ? null : body, {
    status: draw.status,
    statusText: 'Fine',
    headers,
  })
}

/** Runs in the app. */
async function observe({ http, HttpResponse, passthrough, setupServer }, { draw, url, mode }) {
  const MakeResponse = draw.headers === 'record' ? Response : HttpResponse
  const resolver = ({ request }) => globalThis.answer(request, draw, MakeResponse)
  const server = setupServer(http.all('*', mode === 'mocked' ? resolver : passthrough))
  if (mode === 'passed to a listener') server.events.on('response:bypass', () => {})
  if (mode !== 'alone') server.listen()

  const aborter = new AbortController()
  const encoded = new TextEncoder().encode('sent')
  const stream = new ReadableStream({
    start: (controller) => (controller.enqueue(encoded), controller.close()),
  })
  const pairs = [['x-one', '1']]
  const init = {
    method: draw.method,
    signal: aborter.signal,
    headers: { record: { 'x-one': '1' }, pairs, Headers: new Headers(pairs) }[draw.headers],
    body: { text: 'Zoë', stream }[draw.body],
  }
  const args = {
    string: () => [url, init],
    URL: () => [new URL(url), init],
    'URL with clone': () => [Object.assign(new URL(url), { clone() {} }), init],
    Request: () => [new Request(url, init)],
    'like a Request': () => [{ url, ...init }],
  }[draw.input]()
  if (draw.failure === 'aborted') aborter.abort()

  const failure = ({ name, message }) => ({ name, isExpos: message.startsWith('fetch failed: ') })
  const outcomeOf = (act) => (async () => act())().catch(({ name }) => ({ threw: name }))
  async function drain(reader, bytes = []) {
    const { done, value } = await reader.read()
    return done ? bytes : drain(reader, [...bytes, ...value])
  }
  async function stop(response, act) {
    const reader = response.body.getReader()
    await reader.read()
    await act(reader)
    return drain(reader).then(() => 'ended')
  }
  const readings = {
    arrayBuffer: async (response) => [...new Uint8Array(await response.arrayBuffer())],
    formData: async (response) => [...(await response.formData()).entries()],
    reader: (response) => drain(response.body.getReader()),
    clone: (response) =>
      Promise.all(
        [response.clone(), response].map(async (it) => [it.status, it.url, await it.text()]),
      ),
    twice: async (response) => [await response.text(), await outcomeOf(() => response.text())],
    cancel: (response) => stop(response, (reader) => reader.cancel()),
    abort: (response) => stop(response, () => aborter.abort()),
  }

  try {
    const response = await fetch(...args)
    const { status, statusText, ok, type, redirected, bodyUsed } = response
    const read = readings[draw.reading] ?? (() => response[draw.reading]())
    return {
      fields: [status, statusText, ok, type, redirected, response.url, bodyUsed],
      sent: response.headers.get('x-sent'),
      read: await outcomeOf(() => read(response)),
      bodyUsed: response.bodyUsed,
    }
  } catch (error) {
    return failure(error)
  } finally {
    server.close()
  }
}

let current
const real = await startRealServer((request) => answer(request, current, Response))
after(real.close)
const app = startExpoApp()
await app.run(`() => Boolean(globalThis.answer = ${answer})`)

test("Expo's fetch sees what it would with a real server alone", async () => {
  for (const seed of seedsUpTo(200)) {
    const draw = (current = drawCall(chooser(seed)))
    const run = (mode) => app.run(observe, { draw, mode, url: `${real.origin}/first` })
    const alone = await run('alone')
    assert.equal('fields' in alone, !draw.failure, `Seed ${seed} gave ${JSON.stringify(alone)}`)
    for (const mode of ['passed', 'passed to a listener', 'mocked']) {
      const served = real.requests.length
      const title = `seed ${seed}, ${mode}: ${JSON.stringify(draw)}`
      assert.deepEqual({ [title]: await run(mode) }, { [title]: alone })
      if (mode === 'mocked') assert.equal(real.requests.length, served)
    }
  }
})

test('the journal has a mocked stream, and says that it lacks a real one', async () => {
  current = { status: 200, delivery: 'chunked', content: 'real' }
  const kept = await app.run(async ({ http, HttpResponse, setupServer }, url) => {
    const start = (controller) => (
      controller.enqueue(new TextEncoder().encode('Zoë')),
      controller.close()
    )
    const server = setupServer(
      http.get('https://api.test/', () => new HttpResponse(new ReadableStream({ start }))),
    )
    server.listen({ onUnhandledRequest: 'bypass' })
    for (const address of ['https://api.test/', url]) await (await fetch(address)).text()
    const texts = server.requests().map(async ({ response }) => response.text())
    return Promise.all(texts.map((text) => text.catch(({ code }) => code))).finally(server.close)
  }, real.origin)
  assert.deepEqual(kept, ['Zoë', 'ERR_STANDIN_JOURNAL_INCOMPLETE'])
})
