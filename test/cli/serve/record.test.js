import assert from 'node:assert/strict'
import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { it } from 'node:test'
import { gzipSync } from 'node:zlib'
import { untilEnd } from '../../support/mocking.js'
import { startRealServer } from '../../support/real-server.js'
import { curl, handlersFile, launch, serve } from '../../support/serve.js'

const mocked = (text) => handlersFile(`http.get('/mocked', () => new Response('${text}'))`)

async function api(request) {
  if (request.url.endsWith('/events')) {
    const start = (stream) => stream.enqueue(new TextEncoder().encode('data: one\n\n'))
    return new Response(new ReadableStream({ start }), {
      headers: { 'content-type': 'text/event-stream' },
    })
  }
  if (request.url.endsWith('/large')) {
    const start = (stream) => stream.enqueue(Uint8Array.of(0))
    return new Response(new ReadableStream({ start }), {
      headers: { 'content-length': 2 ** 26 + 1 },
    })
  }
  if (request.headers.has('if-none-match')) return new Response(null, { status: 304 })
  const body = `real ${await request.text()} ${request.headers.has('authorization')}`
  return new Response(gzipSync(body), {
    headers: { 'content-type': 'text/plain', 'content-encoding': 'gzip' },
  })
}

it('what is recorded, across a reload and up to Ctrl-C, is served again', async (t) => {
  const real = await untilEnd(t, startRealServer(api))
  const flags = ['--proxy', real.origin, '--record', 'out/api.har']
  const recording = await serve(t, ['handlers.js', ...flags], { 'handlers.js': mocked('one') })
  const calls = async ({ origin }) => [
    (await curl('-H', 'Authorization: Bearer s3cret', `${origin}/users?page=1`)).stdout,
    (await curl('-d', 'name=Ada', `${origin}/users`)).stdout,
  ]
  const answers = await calls(recording)
  assert.deepEqual(answers, ['real  true', 'real name=Ada false'])
  recording.write('handlers.js', mocked('two'))
  await recording.line(/^Reloaded/)
  assert.equal(await recording.text('/mocked'), 'two')
  const events = (await fetch(`${recording.origin}/events`)).body.getReader()
  await events.read()
  await Promise.all([recording.stop('SIGINT'), assert.rejects(events.read())])

  const har = readFileSync(join(recording.folder, 'out/api.har'), 'utf8')
  const urls = JSON.parse(har).log.entries.map(({ request }) => request.url)
  assert.deepEqual(
    urls,
    ['/users?page=1', '/users', '/events'].map((path) => real.origin + path),
  )
  assert.doesNotMatch(har, /s3cret/)

  const replay = await serve(t, ['traffic.json'], { 'traffic.json': har })
  assert.deepEqual(await calls(replay), answers)
  assert.equal(await replay.text('/events'), 'data: one\n\n')
  const miss = await fetch(`${replay.origin}/users?page=2`)
  assert.equal(miss.status, 404)
  assert.match(await miss.text(), /is not in traffic.json[^]*page/)
  assert.equal(real.requests.length, 3)

  const extending = await serve(t, ['out/api.har', ...flags], { 'out/api.har': har })
  await calls(extending)
  const cached = await curl('-H', 'If-None-Match: "a"', `${extending.origin}/users?page=2`)
  assert.equal(cached.stdout, 'real  false')
  assert.deepEqual(real.requests.slice(3), ['GET /users?page=2'])
  assert.match(await extending.text('/large'), /^Not recorded: its body is over 64 MB.*--record/)
  const extended = JSON.parse(readFileSync(join(extending.folder, 'out/api.har'), 'utf8'))
  assert.equal(extended.log.entries.length, 4)
})

it('a file that is no recording is not recorded over', async (t) => {
  const flags = ['--port', '0', '--proxy', 'http://api.test', '--record', 'notes.txt']
  const server = launch(t, flags, { 'notes.txt': 'Keep me.' })
  assert.equal(await server.ended, 1)
  assert.match(server.stderr.join('\n'), /^standin: .*notes.txt.*$/)
  assert.equal(readFileSync(join(server.folder, 'notes.txt'), 'utf8'), 'Keep me.')
})
