// While a cassette records, neither the server nor the client may be able to tell.
import assert from 'node:assert/strict'
import { once } from 'node:events'
import { readFileSync } from 'node:fs'
import http from 'node:http'
import https from 'node:https'
import { join } from 'node:path'
import { buffer } from 'node:stream/consumers'
import { test } from 'node:test'
import { brotliCompressSync, deflateRawSync, gzipSync } from 'node:zlib'
import { getResponse, group } from 'standin'
import { cassette } from 'standin/har'
import { createCertificate } from '../../support/certificate.js'
import { deferred, startMocking } from '../../support/mocking.js'
import { scratchFolder } from '../../support/scratch-folder.js'

const ENCODERS = { gzip: gzipSync, br: brotliCompressSync, deflate: deflateRawSync }

/** Answers with the request as it arrived, in the coding that the path names. */
async function echo(request, response) {
  const { method, url, rawHeaders } = request
  const text = JSON.stringify({ method, url, rawHeaders, body: String(await buffer(request)) })
  const coding = url.slice(1)
  response.sendDate = false
  const lines = ['X-Twice', 'a', 'X-Twice', 'b']
  if (ENCODERS[coding]) lines.push('Content-Encoding', coding)
  response.writeHead(200, 'Fine', lines).end(ENCODERS[coding]?.(text) ?? text)
}

async function listen(t, server, scheme = 'http') {
  await once(server.listen(0, '127.0.0.1'), 'listening')
  t.after(() => server.close().closeAllConnections())
  return `${scheme}://127.0.0.1:${server.address().port}`
}

function record(t, wrap = (handlers) => handlers) {
  const file = join(scratchFolder(t), 'api.har')
  const server = startMocking(t, wrap(cassette(file, { mode: 'record' })))
  return {
    server,
    entries: () => JSON.parse(readFileSync(file, 'utf8')).log.entries,
    replay: () => server.resetHandlers(...cassette(file)),
  }
}

async function viaHttp(url, { body, ...options } = {}) {
  const headers = { ...options.headers, ...(body && { 'Content-Length': body.length }) }
  const client = url.startsWith('https:') ? https : http
  const [response] = await once(client.request(url, { ...options, headers }).end(body), 'response')
  const { statusMessage, rawHeaders } = response
  return { statusMessage, rawHeaders, body: await buffer(response) }
}

async function viaFetch(url, init) {
  const response = await fetch(url, init)
  const { statusText, headers, type } = response
  return { statusText, type, headers: [...headers], body: await response.text() }
}

for (const [title, send] of Object.entries({
  'a GET with a body': (origin) => viaHttp(origin, { body: '{"q":1}' }),
  'the case and repeats of headers': (origin) =>
    viaHttp(origin, { headers: { 'X-It': ['1', '2'] } }),
  'gzip, which node:http leaves encoded': (origin) => viaHttp(`${origin}/gzip`),
  'a POST by fetch': (origin) => viaFetch(origin, { method: 'POST', body: 'a' }),
  'Brotli by fetch': (origin) => viaFetch(new Request(`${origin}/br`)),
  'deflate with no header, by fetch': (origin) => viaFetch(`${origin}/deflate`),
})) {
  test(`as without a cassette: ${title}`, async (t) => {
    const origin = await listen(t, http.createServer(echo))
    const expected = await send(origin)
    const { server, entries, replay } = record(t)
    assert.deepEqual(await send(origin), expected)
    const { text } = entries()[0].response.content
    assert.ok(JSON.parse(text).rawHeaders.length > 0)
    server.verify()
    replay()
    assert.equal(String((await send(origin)).body), text)
  })
}

test("a client's own agent and certificates are used", async (t) => {
  const certificate = createCertificate()
  const origin = await listen(t, https.createServer(certificate, echo), 'https')
  const agent = new https.Agent({ ca: certificate.cert })
  const { entries } = record(t)
  const { body } = await viaHttp(origin, { agent })
  assert.equal(entries()[0].response.content.text, String(body))
})

test('the head comes ahead of a slow body, and a body that is never read replays', async (t) => {
  const start = (_, response) => response.writeHead(206, { 'content-length': 2 ** 20 }).write('a')
  const origin = await listen(t, http.createServer(start))
  const { replay } = record(t)
  assert.equal((await fetch(origin)).status, 206)
  replay()
  assert.equal((await fetch(origin)).status, 206)
})

test('a body that comes with its head is in the file, though the client has not read it', async (t) => {
  const origin = await listen(
    t,
    http.createServer((_, response) => response.end('whole')),
  )
  const { entries } = record(t)
  for (const send of [
    () => fetch(origin),
    () => fetch(new Request(origin)),
    () => once(http.get(origin), 'response'),
  ]) {
    await send()
    assert.equal(entries().at(-1).response.content.text, 'whole')
  }
  assert.equal(entries().length, 3)
})

test('a request that its client gives up is no failure', async (t) => {
  let [arrived, gone] = []
  const wait = ({ socket }) => (socket.on('close', gone.resolve), arrived.resolve())
  const origin = await listen(t, http.createServer(wait))
  const { server } = record(t)
  for (const send of [viaFetch, viaHttp, (url, init) => viaFetch(new Request(url, init))]) {
    ;[arrived, gone] = [deferred(), deferred()]
    const aborter = new AbortController()
    const call = send(origin, { signal: aborter.signal })
    await arrived
    aborter.abort()
    await assert.rejects(call, { name: 'AbortError' })
    await gone
    server.verify()
  }
})

test('an upload that is too large for a transport to keep arrives whole', async (t) => {
  const count = async (request, response) => response.end(String((await buffer(request)).length))
  const origin = await listen(t, http.createServer(count))
  record(t)
  const body = Buffer.alloc(17 * 2 ** 20, 'a')
  assert.equal(String((await viaHttp(origin, { method: 'PUT', body })).body), String(body.length))
})

test("a group's middleware gets the real response, to a GET with a body too", async (t) => {
  const origin = await listen(t, http.createServer(echo))
  const around = async (_, next) => Response.json({ inner: await (await next()).json() })
  const { entries } = record(t, (handlers) => group({ around }, handlers))
  const { inner } = JSON.parse((await viaHttp(`${origin}/gzip`, { body: 'q' })).body)
  assert.deepEqual([inner.method, inner.body, entries().length], ['GET', 'q', 1])
  assert.doesNotMatch(inner.rawHeaders.join(), /passthrough/)
})

test('getResponse() records too, with no server listening', async (t) => {
  const origin = await listen(t, http.createServer(echo))
  const handlers = cassette(join(scratchFolder(t), 'api.har'), { mode: 'record' })
  const { url, rawHeaders } = await (await getResponse(handlers, new Request(`${origin}/a`))).json()
  assert.equal(url, '/a')
  assert.doesNotMatch(rawHeaders.join(), /passthrough/)
})

test('a body that cannot be decompressed reaches its client, and not the file', async (t) => {
  const damaged = gzipSync('{"password":"hunter2hunter2"}')
  damaged[damaged.length - 6] ^= 1
  const send = (_, response) => response.writeHead(200, { 'content-encoding': 'gzip' }).end(damaged)
  const origin = await listen(t, http.createServer(send))
  const { server, entries } = record(t)
  await viaHttp(await listen(t, http.createServer(echo)))
  assert.deepEqual((await viaHttp(origin)).body, damaged)
  assert.equal(entries().length, 1)
  assert.throws(() => server.verify(), /gzip body cannot be decompressed.*redact: false/s)
})
