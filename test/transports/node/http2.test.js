import assert from 'node:assert/strict'
import { once } from 'node:events'
import http2, { connect as namedConnect } from 'node:http2'
import net from 'node:net'
import { text } from 'node:stream/consumers'
import { describe, it } from 'node:test'
import { http, HttpResponse, passthrough } from 'standin'
import { createCertificate } from '../../support/certificate.js'
import { networkUseOf, startMocking, untilEnd } from '../../support/mocking.js'
import { listen } from '../../support/real-server.js'

const certificate = createCertificate()
const savedConnect = http2.connect
const handlers = [
  http.post('*/mocked', async ({ request }) =>
    HttpResponse.text(`mocked ${await request.text()}`, {
      headers: { connection: 'keep-alive' },
      trailers: { 'grpc-status': '0' },
    }),
  ),
  http.post('*/open', passthrough),
]

async function startServer(t, scheme) {
  const requests = []
  const listener = async (request, response) => {
    requests.push(request.url)
    const body = await text(request)
    response.addTrailers({ 'grpc-status': request.trailers['x-sum'] })
    response.end(`real ${body}`)
  }
  const server =
    scheme === 'https'
      ? http2.createSecureServer(certificate, listener)
      : http2.createServer(listener)
  return { ...(await untilEnd(t, listen(server, scheme))), requests }
}

function open(t, origin, connect = namedConnect) {
  const session = connect(origin, { ca: certificate.cert }).on('error', () => {})
  t.after(() => session.destroy())
  return session
}

async function post(session, path) {
  const stream = session.request({ ':method': 'POST', ':path': path }, { waitForTrailers: true })
  stream.on('wantTrailers', () => stream.sendTrailers({ 'x-sum': '7' }))
  let trailers
  stream.on('trailers', (received) => (trailers = received))
  return [await text(stream.end('body')), trailers['grpc-status']]
}

for (const scheme of ['http', 'https']) {
  describe(`over ${scheme}`, () => {
    it('mocks with trailers, and without the network', async (t) => {
      const { seen } = startMocking(t, handlers)
      const work = async () => {
        const session = open(t, `${scheme}://api.test`)
        await once(session, 'connect')
        assert.equal(session.encrypted, scheme === 'https')
        assert.deepEqual(await post(session, '/mocked'), ['mocked body', '0'])
      }
      assert.deepEqual(await networkUseOf(work), [])
      assert.deepEqual(seen, [`POST ${scheme}://api.test/mocked`])
    })

    for (const when of ['while listening', 'before listen()', 'through a saved reference']) {
      it(`mocks, passes and refuses on one session opened ${when}`, async (t) => {
        const real = await startServer(t, scheme)
        const early = when === 'before listen()' && open(t, real.origin)
        if (early) await once(early, 'connect')
        const { seen } = startMocking(t, handlers)
        const session =
          early || open(t, real.origin, when === 'while listening' ? namedConnect : savedConnect)
        const [mocked, passed, refused] = await Promise.allSettled(
          ['/mocked', '/open', '/shut'].map((path) => post(session, path)),
        )
        assert.deepEqual(
          [mocked.value, passed.value],
          [
            ['mocked body', '0'],
            ['real body', '7'],
          ],
        )
        assert.equal(refused.reason.code, 'ERR_STANDIN_UNHANDLED_REQUEST')
        assert.deepEqual(real.requests, ['/open'])
        assert.deepEqual(
          seen,
          ['mocked', 'open', 'shut'].map((path) => `POST ${real.origin}/${path}`),
        )
      })
    }
  })
}

it('fails only the request that needs a server which is down', async (t) => {
  const closed = await listen(net.createServer())
  await closed.close()
  startMocking(t, handlers)
  const session = open(t, closed.origin)
  await assert.rejects(post(session, '/open'), (error) => error.cause.code === 'ECONNREFUSED')
  assert.deepEqual(await post(session, '/mocked'), ['mocked body', '0'])
})

it('ends sessions in memory on close(), and gives real ones back', async (t) => {
  const real = await startServer(t, 'http')
  const early = open(t, real.origin)
  const server = startMocking(t, handlers)
  const late = open(t, real.origin)
  await post(early, '/mocked')
  const lastRequest = post(late, '/mocked')
  const closed = once(late, 'close')
  server.close()
  assert.deepEqual(await lastRequest, ['mocked body', '0'])
  await closed
  assert.deepEqual(await post(early, '/mocked'), ['real body', '7'])
})
