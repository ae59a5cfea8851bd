import assert from 'node:assert/strict'
import { once } from 'node:events'
import { get } from 'node:http'
import { deferred } from '../../support/mocking.js'
import { runCases } from '../../support/side-by-side.js'
import { sse, passthrough, setupServer } from '../../support/standin.js'
import { events, open, STREAM, textOf } from './reading.js'

const WAYS_TO_LEAVE = {
  'cancels the body': async () => (await open()).body.cancel(),
  async 'aborts its fetch'() {
    const aborter = new AbortController()
    await open(STREAM, { signal: aborter.signal })
    aborter.abort()
  },
  async 'destroys its node:http request'() {
    const request = get(STREAM, { headers: { accept: 'text/event-stream' } })
    const [response] = await once(request, 'response')
    response.destroy()
  },
}

const leaving = () =>
  Object.fromEntries(
    Object.entries(WAYS_TO_LEAVE).map(([way, leave]) => [
      `finalize() runs, and sending is harmless, once the client ${way}`,
      async ({ mock, printed }) => {
        const left = deferred()
        mock(sse(STREAM, ({ client, finalize }) => finalize(() => left.resolve(client))))
        await leave()
        const client = await left
        client.send({ data: 'late' })
        client.close()
        assert.deepEqual(printed, { warn: [], error: [] })
      },
    ]),
  )

const resolvers = () => ({
  async 'one that throws after it has sent is reported, and cuts the stream'({ mock, printed }) {
    const opened = deferred()
    const server = mock(
      sse(STREAM, async ({ client }) => {
        client.send({ data: 'a' })
        await opened
        throw new Error('Broken')
      }),
    )
    const response = await open()
    opened.resolve()
    assert.equal(await textOf(response), 'data:a\n\n<cut>')
    assert.match(printed.error.join(), /after its stream had started.*Broken/s)
    assert.throws(() => server.verify(), /Broken/)
  },

  async 'sending after close() warns, once'({ mock, printed }) {
    mock(
      sse(STREAM, ({ client }) => [
        client.close(),
        client.send({ data: 1 }),
        client.send({ data: 2 }),
      ]),
    )
    assert.equal(await textOf(open(`${STREAM}?token=hunter2`)), '')
    assert.equal(printed.warn.length, 1)
    assert.doesNotMatch(printed.warn[0], /hunter2/)
  },

  async 'once, and passthrough()'({ mock, startReal }) {
    const { origin } = await startReal(() => events('data: real\n\n'))
    mock(
      sse(origin, ({ client }) => client.close(), { once: true }),
      sse(origin, passthrough),
    )
    assert.deepEqual(
      [await textOf(open(origin)), await textOf(open(origin))],
      ['', 'data: real\n\n'],
    )
  },

  async 'reset() ends an open stream'({ mock }) {
    const finalized = deferred()
    const server = mock(sse(STREAM, ({ finalize }) => finalize(finalized.resolve)))
    const reading = textOf(await open())
    server.reset()
    await finalized
    assert.equal(await reading, '<cut>')
  },

  async 'one that reset() interrupts does not fail the next test'({ mock, printed }) {
    const stopped = deferred()
    const server = mock(
      sse(STREAM, async ({ client, request: { signal } }) => {
        client.send({ data: 'a' })
        await once(new EventTarget(), 'never', { signal }).finally(stopped.resolve)
      }),
    )
    await open()
    server.reset()
    await stopped
    await new Promise(setImmediate)
    server.verify()
    assert.deepEqual(printed.error, [])
  },

  async 'conditions choose among handlers'({ mock }) {
    const says =
      (data) =>
      ({ client }) => (client.send({ data }), client.close())
    mock(sse(STREAM, says('vip'), { query: { tier: 'vip' } }), sse(STREAM, says('plain')))
    assert.equal(await textOf(open(`${STREAM}?tier=vip`)), 'data:vip\n\n')
    assert.equal(await textOf(open()), 'data:plain\n\n')
  },

  async 'method lets one answer a POST, whatever that accepts'({ mock }) {
    const echo = async ({ client, request }) => {
      client.send({ data: `${request.method} ${await request.text()}` })
      client.close()
    }
    mock(
      sse(STREAM, echo, { method: 'POST' }),
      sse(STREAM, ({ client }) => client.close()),
    )
    assert.equal(await textOf(fetch(STREAM, { method: 'POST', body: 'a' })), 'data:POST a\n\n')
    assert.equal(await textOf(open()), '')
  },

  async 'bad input says what to do'({ mock }) {
    assert.throws(() => sse(STREAM, () => {}, { method: 'HEAD' }), /"method".*"POST"/)
    assert.throws(() => sse(STREAM), { code: 'ERR_STANDIN_INVALID_HANDLER' })
    assert.throws(() => sse(new URL(STREAM), () => {}), { code: 'ERR_STANDIN_INVALID_PATH' })
    let client
    mock(sse(STREAM, (info) => void (client = info.client)))
    const response = await open()
    assert.throws(() => client.send('hello'), /takes an object such as/)
    assert.throws(() => client.send({ text: 'hello' }), /no option "text".*data/)
    assert.throws(() => client.send({ id: '1\r2', data: '' }), /"id".*one line/)
    assert.throws(() => client.send({ retry: 1.5 }), /whole number/)
    client.close()
    assert.equal(await response.text(), '')
  },
})

const connecting = () => ({
  async 'the stream ends when the real one does'({ mock, startReal }) {
    const { origin } = await startReal(() => events('data: a\r\n\r\n'))
    mock(sse(origin, ({ server }) => server.connect()))
    assert.equal(await textOf(open(origin)), 'data:a\n\n')
  },

  async 'a POST goes on with its body, even one that was read'({ mock, startReal }) {
    const { origin } = await startReal(async (it) => events(`data: ${await it.text()}\n\n`))
    const relay = ({ server, request }) => request.text().then(() => void server.connect())
    mock(sse(origin, relay, { method: 'POST' }))
    assert.equal(await textOf(open(origin, { method: 'POST', body: 'a' })), 'data:a\n\n')
  },

  async 'a prevented error leaves the stream to the resolver'({ mock, startReal }) {
    const { origin } = await startReal(() => new Response('Down', { status: 503 }))
    mock(
      sse(origin, ({ server, client }) => {
        server.connect().onerror = (event) => {
          event.preventDefault()
          setImmediate(() => (client.send({ data: 'fallback' }), client.close()))
        }
      }),
    )
    assert.equal(await textOf(open(origin)), 'data:fallback\n\n')
  },

  async 'the real connection closes when the client leaves'({ mock, startReal }) {
    const reached = deferred()
    const { origin } = await startReal(({ signal }) => {
      reached.resolve({ closed: once(signal, 'abort') })
      return events(new ReadableStream())
    })
    mock(sse(origin, ({ server }) => server.connect()))
    const response = await open(origin)
    const { closed } = await reached
    await response.body.cancel()
    await closed
  },
})

runCases('standin', { setupServer }, { leaving, resolvers, 'server.connect()': connecting })
