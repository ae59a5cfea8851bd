import assert from 'node:assert/strict'
import { readFileSync, writeFileSync } from 'node:fs'
import { createServer } from 'node:http'
import { join } from 'node:path'
import { test } from 'node:test'
import { createGzip } from 'node:zlib'
import { group } from 'standin'
import { cassette, fromHar } from 'standin/har'
import { startMocking, untilEnd } from '../../support/mocking.js'
import { listen } from '../../support/real-server.js'
import { scratchFolder } from '../../support/scratch-folder.js'
import { API, archive, entry } from './archives.js'

const FROZEN = new URL('fixtures/v1-chunks.har', import.meta.url)

const chunksAt = async (url) =>
  Array.fromAsync((await fetch(url)).body, (chunk) => Buffer.from(chunk).toString())

/** A real server that sends each part only once the client has the one before. */
async function studio(t, { gzip = false } = {}) {
  let body
  const respond = (_, response) => {
    response.writeHead(200, {
      'content-type': 'text/event-stream',
      ...(gzip && { 'content-encoding': 'gzip' }),
    })
    response.flushHeaders()
    body = gzip ? createGzip() : response
    if (gzip) body.pipe(response)
  }
  const { origin } = await untilEnd(t, listen(createServer(respond)))
  const file = join(scratchFolder(t), 'stream.har')
  const server = startMocking(t)
  return {
    file,
    async record(parts, wrap = (handlers) => handlers) {
      server.resetHandlers(...wrap(cassette(file, { mode: 'record' })))
      const reader = (await fetch(origin)).body.getReader()
      for (const part of parts) {
        body.write(part)
        body.flush?.()
        await reader.read()
      }
      body.end()
      while (!(await reader.read()).done);
      return readFileSync(file, 'utf8')
    },
    replay() {
      server.resetHandlers(...cassette(file))
      return chunksAt(origin)
    },
  }
}

const PARTS = ['data: Zoë\n\n', 'data: t', 'wo\n\n']
const behindMiddleware = (handlers) => group({ around: (_, next) => next() }, handlers)

for (const gzip of [false, true]) {
  for (const [way, wrap] of [['watched'], ['sent again', behindMiddleware]]) {
    test(`a ${gzip ? 'compressed' : 'plain'} stream that is ${way} replays in its chunks`, async (t) => {
      const { record, replay } = await studio(t, { gzip })
      let now = 0
      // Each look at the clock finds it later, so the times must rise however fast the test runs.
      t.mock.method(performance, 'now', () => (now += 10))
      const [{ time, timings, response }] = JSON.parse(await record(PARTS, wrap)).log.entries
      const times = [0, ...response.content._chunks.map((it) => it.time), timings.receive]
      assert.ok(
        times.slice(1).every((it, at) => it > times[at]),
        String(times),
      )
      assert.equal(timings.wait + timings.receive, time)
      assert.deepEqual(await replay(), PARTS)
    })
  }
}

test('a credential that two chunks share is redacted, and the other chunks stay', async (t) => {
  const { record, replay } = await studio(t)
  const parts = [
    'data: 1\n\n',
    'data: {"token":"first-half',
    '-second-half"}\n\n',
    'data',
    ': 3\n\n',
  ]
  assert.doesNotMatch(await record(parts), /half/)
  assert.deepEqual(await replay(), [
    'data: 1\n\n',
    'data: {"token":"REDACTED"}\n',
    '\n',
    'data',
    ': 3\n\n',
  ])
})

test('recording again keeps an entry that has chunks, and gives them to one that has none', async (t) => {
  const { file, record, replay } = await studio(t)
  const first = await record(PARTS)
  assert.match(first, /^ +\{ "size": 12, "time": \d+ \},$/m)
  assert.equal(await record(['data: Zoë', '\n\ndata: two\n\n']), first)
  writeFileSync(
    file,
    JSON.stringify(JSON.parse(first, (key, it) => (key === '_chunks' ? undefined : it))),
  )
  assert.deepEqual(await replay(), [PARTS.join('')])
  await record(PARTS)
  assert.deepEqual(await replay(), PARTS)
})

test('an edited body loses nothing, and a broken list of chunks says how to mend it', async (t) => {
  const streamed = (path, text, _chunks = [2, 2, 2].map((size) => ({ size, time: 0 }))) =>
    entry(`GET ${path}`, text, { content: { _chunks } })
  startMocking(t, fromHar(archive(streamed('/longer', 'aabbccdd'), streamed('/shorter', 'aab'))))
  assert.deepEqual(await chunksAt(`${API}/longer`), ['aa', 'bb', 'ccdd'])
  assert.deepEqual(await chunksAt(`${API}/shorter`), ['aa', 'b'])
  for (const broken of [5, [null], [{ size: -1, time: 0 }], [{ size: 1 }]]) {
    assert.throws(
      () => fromHar(archive(streamed('/', 'a', broken))),
      /content\/_chunks: .*or remove it/,
    )
  }
})

// Every later release must replay this file as it is. Never write it again.
test('a stored stream replays at once, or with timing at its own pace', async (t) => {
  const server = startMocking(t, cassette(FROZEN))
  t.mock.timers.enable({ apis: ['setTimeout'] })
  assert.deepEqual(await chunksAt(`${API}/events`), PARTS)

  server.resetHandlers(...cassette(FROZEN, { timing: true }))
  let now = 0
  const seen = []
  const reading = fetch(`${API}/events`).then(async ({ body }) => {
    seen.push(['head', now])
    for await (const chunk of body) seen.push([Buffer.from(chunk).toString(), now])
    seen.push(['end', now])
  })
  while (now <= 500) {
    await new Promise(setImmediate)
    now += 10
    t.mock.timers.tick(10)
  }
  await reading
  assert.deepEqual(seen, [
    ['head', 100],
    [PARTS[0], 120],
    [PARTS[1], 300],
    [PARTS[2], 350],
    ['end', 400],
  ])
})
