// Each case runs without the library and then with it, and must come out the same.
import assert from 'node:assert/strict'
import { once } from 'node:events'
import http2 from 'node:http2'
import { text } from 'node:stream/consumers'
import { it } from 'node:test'
import { promisify } from 'node:util'
import { assertUnchanged, deferred, startMocking, untilEnd } from '../../support/mocking.js'
import { listen } from '../../support/real-server.js'

const { NGHTTP2_REFUSED_STREAM, NGHTTP2_ENHANCE_YOUR_CALM } = http2.constants
const POST = { ':method': 'POST' }

const closeOf = (emitter) => new Promise((resolve) => emitter.on('close', resolve))

function serve(t, onStream) {
  const server = http2.createServer()
  server.on('stream', (stream) => onStream(stream.on('error', () => {})))
  return untilEnd(t, listen(server))
}

async function connect(t, onStream) {
  const session = http2.connect((await serve(t, onStream)).origin).on('error', () => {})
  t.after(() => session.destroy())
  return session
}

async function outcomeOf(stream) {
  const outcome = { bytes: 0 }
  stream.on('response', (head) => (outcome.status = head[':status']))
  stream.on('trailers', (trailers) => (outcome.trailer = trailers['x-sum']))
  stream.on('data', ({ length }) => (outcome.bytes += length))
  stream.on('error', ({ code }) => (outcome.error = code))
  await closeOf(stream)
  return { ...outcome, rstCode: stream.rstCode }
}

it("a server's reset keeps its code", async (t) => {
  await assertUnchanged(t, async () => {
    const session = await connect(t, (stream) => stream.close(NGHTTP2_REFUSED_STREAM))
    return outcomeOf(session.request())
  })
})

it("a client's reset keeps its code", async (t) => {
  await assertUnchanged(t, async () => {
    const arrived = deferred()
    const session = await connect(t, arrived.resolve)
    const stream = session.request().on('error', () => {})
    const served = await arrived
    stream.close(NGHTTP2_ENHANCE_YOUR_CALM)
    await closeOf(served)
    return served.rstCode
  })
})

for (const [name, send] of Object.entries({
  'that has paused': (stream) => stream.write('a'),
  'in full flow': (stream) => stream.end(Buffer.alloc(1_000_000)),
})) {
  it(`an early response arrives whole, and stops an upload ${name}`, async (t) => {
    await assertUnchanged(t, async () => {
      const session = await connect(t, (stream) => {
        stream.respond({ ':status': 413 })
        stream.end(Buffer.alloc(200_000))
      })
      const stream = session.request(POST)
      send(stream)
      return outcomeOf(stream)
    })
  })
}

it('an upload that the server reads after it has answered arrives whole', async (t) => {
  await assertUnchanged(t, async () => {
    const received = deferred()
    const session = await connect(t, (stream) => {
      received.resolve(text(stream))
      stream.respond({}, { endStream: true })
    })
    await outcomeOf(session.request(POST).end('a'.repeat(500_000)))
    return (await received).length
  })
})

it('a push reaches the client', async (t) => {
  await assertUnchanged(t, async () => {
    const session = await connect(t, (stream) => {
      stream.pushStream({ ':path': '/pushed' }, (_, pushed) => pushed.end('pushed'))
      stream.end('real')
    })
    session.request().resume()
    const [pushed, head] = await once(session, 'stream')
    return [head[':path'], await text(pushed)]
  })
})

it('connect can be promisified', async (t) => {
  const real = await serve(t, (stream) => stream.end('real'))
  await assertUnchanged(t, async () => {
    const session = await promisify(http2.connect)(real.origin)
    t.after(() => session.destroy())
    return text(session.request())
  })
})

it('unref() and ref() reach the real connection', async (t) => {
  startMocking(t, [], { onUnhandledRequest: 'bypass' })
  const session = await connect(t, (stream) => stream.end('real'))
  await text(session.request())
  const held = () => process.getActiveResourcesInfo().filter((it) => it === 'TCPSocketWrap').length
  const before = held()
  session.unref()
  assert.equal(held(), before - 1)
  session.ref()
  assert.equal(held(), before)
})

it('a request that `except` leaves out stays on its real session', async (t) => {
  t.mock.method(console, 'error', () => {})
  const real = await serve(t, (stream) => stream.respond({ ':status': 204 }))
  const session = http2.connect(real.origin)
  t.after(() => session.destroy())
  startMocking(t, [], { onUnhandledRequest: 'error', except: [`${real.origin}/real/*`] })
  const refused = await outcomeOf(session.request({ ':path': '/other' }))
  assert.equal(refused.error, 'ERR_STANDIN_UNHANDLED_REQUEST')
  const stream = session.request({ ':path': '/real/a' })
  assert.ok(stream.session === session)
  assert.equal((await outcomeOf(stream)).status, 204)
})
