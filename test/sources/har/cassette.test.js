import assert from 'node:assert/strict'
import { spawn } from 'node:child_process'
import { once } from 'node:events'
import fs from 'node:fs'
import http from 'node:http'
import { join } from 'node:path'
import { text } from 'node:stream/consumers'
import { test } from 'node:test'
import { gzipSync } from 'node:zlib'
import { cassette } from 'standin/har'
import { deferred, networkUseOf, startMocking, untilEnd } from '../../support/mocking.js'
import { startRealServer } from '../../support/real-server.js'
import { scratchFolder } from '../../support/scratch-folder.js'
import { archive, entry, MISS, post, textAt } from './archives.js'

/** A real server, a file for the cassette, and `load` to start afresh with that cassette. */
async function studio(t, respond) {
  const real = await untilEnd(t, startRealServer(respond))
  const file = join(scratchFolder(t), 'cassettes', 'api.har')
  const server = startMocking(t)
  const sockets = []
  real.server.on('request', ({ socket }) => sockets.push(socket))
  const read = () => fs.readFileSync(file, 'utf8')
  return {
    real,
    file,
    server,
    read,
    entries: () => JSON.parse(read()).log.entries,
    get: (path, init) => textAt(real.origin + path, init),
    /** Cancels a body, and waits until the server has seen the client go. */
    async leave(reader) {
      const gone = once(sockets.at(-1), 'close')
      await reader.cancel()
      await gone
    },
    load(options) {
      server.reset()
      server.use(...cassette(file, options))
    },
  }
}

function counter() {
  let count = 0
  return () => new Response(String(++count))
}

test('traffic is recorded, replays offline, and one changed query value is an error', async (t) => {
  const { real, server, load, get } = await studio(t, counter())
  const run = async () => [
    await get('/a?page=1'),
    await get('/a', post('x')),
    await get('/a?page=1'),
  ]
  load({ mode: 'record' })
  assert.deepEqual(await run(), ['1', '2', '3'])
  await real.close()

  load()
  const used = await networkUseOf(async () => {
    assert.deepEqual(await run(), ['1', '2', '3'])
    server.verify()
    await assert.rejects(get('/a?page=2'), {
      code: MISS,
      message: /query\.page is "2", expected "1"/,
    })
    await assert.rejects(get('/a', { method: 'PUT' }), { code: MISS, message: /the method is PUT/ })
    await assert.rejects(textAt('https://elsewhere.test/b/c'), { code: MISS })
  })
  assert.deepEqual(used, [])
  assert.throws(() => server.verify(), /is not in .*api\.har[^]*record-missing/)
})

test('record-missing adds what is new, every repeat of it, and leaves the rest', async (t) => {
  const { load, get, entries } = await studio(t, counter())
  load({ mode: 'record-missing' })
  assert.deepEqual([await get('/a'), await get('/a')], ['1', '2'])
  const before = entries()
  load({ mode: 'record-missing' })
  assert.deepEqual([await get('/a'), await get('/b'), await get('/a')], ['1', '3', '2'])
  assert.deepEqual(entries().slice(0, -1), before)
})

test('a gzipped reply to a call with tokens is stored readable and without them', async (t) => {
  const { load, get, read } = await studio(t, ({ url, headers }) => {
    const isAllowed =
      url.endsWith('=query-secret') && headers.get('authorization') === 'Bearer first'
    const body = gzipSync(JSON.stringify({ isAllowed, refresh_token: 'body-secret' }))
    const sent = { 'content-encoding': 'gzip', 'set-cookie': 'sid=cookie-secret' }
    return new Response(body, { headers: sent })
  })
  load({ mode: 'record' })
  assert.equal(
    await get('/me?token=query-secret', { headers: { authorization: 'Bearer first' } }),
    '{"isAllowed":true,"refresh_token":"body-secret"}',
  )
  assert.doesNotMatch(read(), /secret|first|base64/)
  assert.match(read(), /^ +\{ "name": "authorization", "value": "Bearer REDACTED" \}$/m)
  load()
  assert.equal(
    await get('/me?token=other', { headers: { authorization: 'Bearer second' } }),
    '{"isAllowed":true,"refresh_token":"REDACTED"}',
  )
})

test('a token that the server handed out is hidden wherever the app sends it back', async (t) => {
  const token = 'upl0ad0123456789abcdef'
  const { load, get, read } = await studio(t, ({ url }) =>
    url.endsWith('/start') ? Response.json({ token }) : new Response(String(url.includes(token))),
  )
  const run = async () => get(`/uploads/${JSON.parse(await get('/start')).token}`)
  load({ mode: 'record' })
  assert.equal(await run(), 'true')
  assert.ok(!read().includes(token))
  load()
  assert.equal(await run(), 'true')
})

test('a signed request replays the next day, and new rules need no new recording', async (t) => {
  const { load, get } = await studio(t, counter())
  const signed = (day, build = 1) =>
    get(
      `/a?X-Amz-Date=2030010${day}T000000Z&X-Amz-Signature=${day}&X-Amz-Credential=k/${day}`,
      post(JSON.stringify({ nonce: `n0nce-00${day}`, build }), { 'x-amz-date': day }),
    )
  load({ mode: 'record' })
  await signed(1)
  load()
  assert.equal(await signed(2), '1')
  await assert.rejects(signed(2, 2), { code: MISS })
  load({ ignore: ['build'] })
  assert.equal(await signed(2, 2), '1')
})

test('recording again changes only what changed', async (t) => {
  let version = 'one'
  const { load, get, read, entries } = await studio(t, ({ url }) => {
    const headers = { 'x-request-id': String(Math.random()) }
    return new Response(url.endsWith('/b') ? version : 'same', { headers })
  })
  const form = new FormData()
  form.set('a', 'b')
  async function record(...paths) {
    load({ mode: 'record' })
    for (const path of paths) await get(path, post(form))
  }
  await record('/a', '/b', '/c')
  const [first, [kept]] = [read(), entries()]
  await record('/a', '/b', '/c')
  assert.equal(read(), first)
  version = 'two'
  await record('/a', '/b')
  assert.deepEqual(entries()[0], kept)
  assert.deepEqual(
    entries().map(({ response }) => response.content.text),
    ['same', 'two'],
  )
})

test('entries are in the order of the requests, whichever is answered first', async (t) => {
  const gate = deferred()
  const { load, get, entries } = await studio(t, async ({ url }) => {
    if (url.endsWith('/slow')) await gate
    return new Response('')
  })
  load({ mode: 'record' })
  await Promise.all([get('/slow'), get('/fast').then(gate.resolve)])
  assert.deepEqual(
    entries().map(({ request }) => request.url.slice(-4)),
    ['slow', 'fast'],
  )
})

test('redirects, uploads, bodiless answers and node:http record and replay alike', async (t) => {
  const { real, load, get } = await studio(t, async (request) => {
    const { pathname } = new URL(request.url)
    const moved = { status: 302, headers: { location: '/new', 'set-cookie': 'a=b' } }
    if (pathname === '/old') return new Response(null, moved)
    if (pathname === '/none') return new Response(null, { status: 204 })
    if (pathname === '/upload') return new Response((await request.formData()).get('file'))
    return new Response(`${pathname} ${request.headers.get('cookie')}`)
  })
  const upload = (content) => {
    const form = new FormData()
    form.set('file', new File([content], 'a.bin'))
    return get('/upload', post(form))
  }
  const run = async () => [
    await get('/old'),
    await get('/none'),
    await upload('\0a'),
    await text((await once(http.get(`${real.origin}/plain`), 'response'))[0]),
  ]
  for (const mode of ['record', 'replay']) {
    load({ mode })
    assert.deepEqual(await run(), ['/new null', '', '\0a', '/plain null'])
  }
  assert.equal(real.requests.length, 5)
  await assert.rejects(upload('\0b'), { code: MISS, message: /body\.file\.content/ })
})

test('a stream is passed on as it comes, and kept however it ends', async (t) => {
  let source
  const { real, load, entries, leave } = await studio(t, () => {
    const start = (controller) => (source = controller).enqueue('data: 1\n\n')
    const headers = { 'content-type': 'text/event-stream' }
    return new Response(new ReadableStream({ start }), { headers })
  })
  load({ mode: 'record' })
  async function open() {
    const reader = (await fetch(real.origin)).body.getReader()
    assert.equal(Buffer.from((await reader.read()).value).toString(), 'data: 1\n\n')
    return reader
  }
  const ended = await open()
  source.enqueue('data: 2\n\n')
  source.close()
  while (!(await ended.read()).done);
  await leave(await open())
  assert.deepEqual(
    entries().map(({ response: { content } }) => [content.text, 'comment' in content]),
    [
      ['data: 1\n\ndata: 2\n\n', false],
      ['data: 1\n\n', true],
    ],
  )
})

test('a body with no end and no telling type reaches the client all the same', async (t) => {
  const start = (controller) => controller.enqueue('tick')
  const { real, load, entries, leave } = await studio(
    t,
    () => new Response(new ReadableStream({ start })),
  )
  load({ mode: 'record' })
  const reader = (await fetch(real.origin)).body.getReader()
  await reader.read()
  await leave(reader)
  assert.equal(entries()[0].response.content.text, 'tick')
})

test('an outage is an error, and leaves the recording as it was', async (t) => {
  const { real, server, load, get, read } = await studio(t, counter())
  load({ mode: 'record' })
  await get('/a')
  const before = read()
  real.server.removeAllListeners('request').on('request', ({ socket }) => socket.destroy())
  load({ mode: 'record' })
  await assert.rejects(get('/a'), { message: 'fetch failed' })
  assert.throws(() => server.verify(), /was not recorded: no response came/)
  assert.equal(read(), before)
})

test('the refusal of a redacted token is not recorded as the answer', async (t) => {
  const { real, server, load, get, entries } = await studio(t, ({ url }) =>
    url.endsWith('/login') ? Response.json({ token: 'a' }) : new Response('', { status: 401 }),
  )
  load({ mode: 'record' })
  await get('/login')
  load({ mode: 'record-missing' })
  const headers = { authorization: `Bearer ${JSON.parse(await get('/login')).token}` }
  assert.equal((await fetch(`${real.origin}/me`, { headers })).status, 401)
  assert.throws(() => server.verify(), /came redacted from a replay/)
  assert.equal(entries().length, 1)
})

test('only and except leave other requests alone', async (t) => {
  const { real, load, get, entries } = await studio(t, counter())
  load({ mode: 'record', only: [real.origin], except: ['/health'] })
  await get('/a')
  await assert.rejects(get('/health'), { code: 'ERR_STANDIN_UNHANDLED_REQUEST' })
  await assert.rejects(textAt('/a'), { code: 'ERR_STANDIN_UNHANDLED_REQUEST' })
  assert.equal(entries().length, 1)
})

test("two cassettes that add to one file keep each other's entries, and another tool's", async (t) => {
  const { file, server, get, read } = await studio(t, counter())
  const foreign = archive(entry('GET /old', 'old', { _extension: 1 }))
  fs.mkdirSync(join(file, '..'))
  fs.writeFileSync(file, JSON.stringify(foreign))
  for (const only of ['/a*', '/b*']) server.use(...cassette(file, { mode: 'record-missing', only }))
  for (const path of ['/a1', '/b1', '/a2']) await get(path)
  const [old, ...added] = JSON.parse(read()).log.entries
  assert.deepEqual(old, foreign.log.entries[0])
  assert.deepEqual(
    added.map(({ response }) => response.content.text),
    ['1', '2', '3'],
  )
})

test('a file that is missing, or is no cassette, is refused and left alone', (t) => {
  const file = join(scratchFolder(t), 'package.json')
  assert.throws(() => cassette(file), /no such cassette.*mode: "record"/)
  fs.writeFileSync(file, '{}')
  assert.throws(() => cassette(file, { mode: 'record' }), /not an HTTP Archive/)
  assert.throws(() => cassette(file, { mode: 'play' }), /"replay", "record" or "record-missing"/)
  assert.equal(fs.readFileSync(file, 'utf8'), '{}')
})

test('a process that is killed in the middle of a write leaves a whole recording', async (t) => {
  const { real, file, entries } = await studio(t, counter())
  const script = join(import.meta.dirname, 'fixtures/die-while-writing.js')
  const child = spawn(process.execPath, [script, file, real.origin], { stdio: 'inherit' })
  assert.deepEqual(await once(child, 'exit'), [null, 'SIGKILL'])
  assert.deepEqual(
    entries().map(({ response }) => response.content.text),
    ['1'],
  )
})

// Every later release must replay this file as it is. Never write it again.
test('a cassette in version 1 of the format replays', async (t) => {
  startMocking(t, cassette(new URL('fixtures/v1.har', import.meta.url)))
  const login = await textAt('/login?api_key=k', post('{"name":"Zoë","password":"p"}'))
  assert.equal(login, '{"token":"REDACTED"}')
  assert.deepEqual([await textAt('/old'), await textAt('/job')], ['running', 'done'])
  const form = new FormData()
  form.set('title', 'Cat')
  form.set('file', new File([Uint8Array.of(0, 255)], 'cat.png'))
  for (const body of [form, Uint8Array.of(0, 255)]) {
    const response = await fetch('https://api.test/files', post(body))
    assert.deepEqual([response.status, ...(await response.bytes())], [201, 0, 255])
  }
})
