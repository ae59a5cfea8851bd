import assert from 'node:assert/strict'
import { test } from 'node:test'
import { gzipSync } from 'node:zlib'
import { http, HttpResponse, passthrough, ws } from 'standin'
import { fromHar, toHar } from 'standin/har'
import { startMocking, untilEnd } from '../../support/mocking.js'
import { startRealServer } from '../../support/real-server.js'
import { API, post, textAt } from './archives.js'

const entriesOf = async (server, options) => (await toHar(server.requests(), options)).log.entries

test('an export has all that HAR 1.2 requires', async (t) => {
  const server = startMocking(t, [
    http.post(`${API}/users`, () => HttpResponse.json({ name: 'Zoë' }, { status: 201 })),
  ])
  await textAt('/users?a=1&a=%20#top', post('{"n":1}', { 'content-type': 'application/json' }))
  const { entries, ...log } = (await toHar(server.requests())).log
  assert.deepEqual(log, {
    version: '1.2',
    creator: { name: 'standin', version: '1' },
    _standin: { version: 1 },
  })
  const [{ startedAt, duration }] = server.requests()
  const message = { httpVersion: 'HTTP/1.1', headersSize: -1, bodySize: -1, cookies: [] }
  const type = { name: 'content-type', value: 'application/json' }
  assert.deepEqual(entries, [
    {
      startedDateTime: new Date(startedAt).toISOString(),
      time: Math.round(duration),
      request: {
        ...message,
        method: 'POST',
        url: `${API}/users?a=1&a=%20`,
        headers: [type],
        queryString: ['1', ' '].map((value) => ({ name: 'a', value })),
        postData: { mimeType: 'application/json', text: '{"n":1}' },
      },
      response: {
        ...message,
        status: 201,
        statusText: 'Created',
        headers: [{ name: 'content-length', value: '15' }, type],
        redirectURL: '',
        content: { size: 15, mimeType: 'application/json', text: '{"name":"Zoë"}' },
      },
      cache: {},
      timings: { send: 0, wait: Math.round(duration), receive: 0 },
    },
  ])
})

test('what is exported replays byte for byte', async (t) => {
  const bodies = [[], [0, 255, 128], [0xef, 0xbb, 0xbf, 0x61], [0x61, 13, 10], [0xc3, 0xa9], [0xe9]]
  const echo = async ({ request }) => new HttpResponse(await request.arrayBuffer())
  const server = startMocking(t, [http.post(`${API}/echo`, echo)])
  const send = async (bytes) => [
    ...(await (await fetch(`${API}/echo`, post(Uint8Array.from(bytes)))).bytes()),
  ]
  for (const bytes of bodies) await send(bytes)
  server.resetHandlers(...fromHar(JSON.stringify(await toHar(server.requests()))))
  for (const bytes of bodies.toReversed()) assert.deepEqual(await send(bytes), bytes)
})

test('compressed bodies are exported as text, whether mocked or real', async (t) => {
  const zipped = () => new Response(gzipSync('plain'), { headers: { 'content-encoding': 'gzip' } })
  const { origin } = await untilEnd(t, startRealServer(zipped))
  const server = startMocking(t, [http.post(`${API}/a`, zipped), http.get(origin, passthrough)])
  await textAt('/a', post(gzipSync('sent'), { 'content-encoding': 'gzip' }))
  await textAt(origin)
  const [mocked, real] = await entriesOf(server)
  assert.equal(mocked.request.postData.text, 'sent')
  assert.equal(mocked.response.content.text, 'plain')
  assert.equal(real.response.content.text, 'plain')
})

test('failures and streams that are still open are exported, and say what they are', async (t) => {
  const start = (controller) => controller.enqueue(Buffer.from('data: 1\n\n'))
  const server = startMocking(t, [
    http.get(`${API}/down`, () => HttpResponse.error()),
    http.get(`${API}/events`, () => new HttpResponse(new ReadableStream({ start }))),
  ])
  await assert.rejects(textAt('/down'))
  await assert.rejects(textAt('/unknown'))
  const stream = await fetch(`${API}/events`)
  const [down, unknown, events] = (await entriesOf(server)).map(({ response }) => response)
  assert.deepEqual([down.status, down._error], [0, 'No response came (failed).'])
  assert.match(unknown._error, /No handler matched/)
  assert.equal(events.content.text, 'data: 1\n\n')
  assert.match(events.content.comment, /had not ended/)
  const { value } = await stream.body.getReader().read()
  assert.equal(Buffer.from(value).toString(), 'data: 1\n\n', 'the client still gets its stream')
})

test('WebSocket messages are exported as Chrome does', async (t) => {
  const link = ws.link('wss://api.test/live')
  const server = startMocking(t, [
    link.addEventListener('connection', ({ client }) =>
      client.addEventListener('message', () => client.send(Uint8Array.of(1, 2))),
    ),
  ])
  const socket = new WebSocket('wss://api.test/live')
  socket.onopen = () => socket.send('{"token":"abc"}')
  await new Promise((resolve) => (socket.onmessage = resolve))
  socket.close()
  const [{ request, _webSocketMessages: messages }] = await entriesOf(server)
  assert.equal(request.url, 'wss://api.test/live')
  assert.deepEqual(
    messages.map(({ type, opcode, data }) => [type, opcode, data]),
    [
      ['send', 1, '{"token":"REDACTED"}'],
      ['receive', 2, 'AQI='],
    ],
  )
})

test('a wrong argument says what is wanted', async (t) => {
  await assert.rejects(toHar(startMocking(t)), /toHar\(server\.requests\(\)\)/)
  await assert.rejects(toHar([], { redact: { feilds: [] } }), /Did you mean "fields"/)
})
