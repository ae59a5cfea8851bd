import assert from 'node:assert/strict'
import { after, before, describe, it } from 'node:test'
import { root } from '../../../scripts/setup.js'
import { startMocking } from '../../support/mocking.js'
import { startRealServer } from '../../support/real-server.js'
import { http, passthrough } from '../../support/standin.js'
import { NODE_20, startChild } from './guest.js'

for (const [version, execPath] of Object.entries({ 20: NODE_20, 24: process.execPath })) {
  describe(`a server under standin/register, on Node ${version}`, () => {
    let guest, app, real
    before(async () => {
      real = await startRealServer(({ headers }) => new Response(`real ${headers.get('cookie')}`))
      guest = startChild({ execPath, cwd: root, execArgv: ['--require', 'standin/register'] })
      app = await guest.run(async (_, { load }) => (await load('./server.js')).start())
    })
    after(() => Promise.all([guest.stop(), real.close()]))

    const via = (url) => `${app}/?url=${encodeURIComponent(url)}`
    const visit = async (url, cookie = '') =>
      (await fetch(url, { method: 'POST', body: 'x'.repeat(200_000), headers: { cookie } })).text()
    const cookieOf = async (server) => `standin-bridge=${(await server.share()).env.STANDIN_BRIDGE}`
    // The visits themselves come from this process, and are let through.
    const mockWith = (t, ...handlers) =>
      startMocking(t, [...handlers, http.all(`${app}/*`, passthrough)])

    it('gives each request to its owner, on connections that are reused', async (t) => {
      const server = mockWith(t)
      const own = server.boundary((name) => {
        server.use(http.get(real.origin, () => new Response(name)))
        return cookieOf(server)
      })
      const cookies = [await own('one'), await own('two'), '']
      server.use(http.get(real.origin, () => new Response('nobody’s')))
      for (let round = 0; round < 3; round++) {
        const answers = await Promise.all(cookies.map((cookie) => visit(via(real.origin), cookie)))
        const expected = ['one', 'two', 'real ']
        assert.deepEqual(answers, [...expected.slice(round), ...expected.slice(0, round)])
        cookies.push(cookies.shift())
      }
    })

    it('hides the cookie from the app, and so from real hosts', async (t) => {
      const cookie = `a=1; ${await cookieOf(mockWith(t, http.get(real.origin, passthrough)))}; b=2`
      assert.doesNotMatch(await visit(`${app}/headers`, cookie), /standin/)
      assert.equal(await visit(via(real.origin), cookie), 'real a=1; b=2')
      assert.doesNotMatch(await visit(`${app}/headers`, cookie.split('; ')[1]), /cookie/i)
    })

    it('keeps the owner when the server calls itself', async (t) => {
      const mocked = http.get(real.origin, () => new Response('mocked'))
      const server = startMocking(t, [mocked, http.post(`${app}/*`, passthrough)])
      assert.equal(await visit(via(via(real.origin)), await cookieOf(server)), 'mocked')
      server.verify()
    })

    it('refuses a bridge that is not on loopback, and sends nothing anywhere', async () => {
      const before = real.requests.length
      const answer = await visit(via(real.origin), 'standin-bridge=tcp://bridge.test:4000/token')
      assert.match(answer, /The cookie standin-bridge does not name a bridge on 127\.0\.0\.1/)
      assert.equal(real.requests.length, before)
    })

    it('ignores the cookie of a client that is not on loopback', async (t) => {
      const cookie = await cookieOf(
        mockWith(
          t,
          http.get(real.origin, () => new Response('mocked')),
        ),
      )
      const askInMemory = (head, { require }) =>
        new Promise((resolve) => {
          const write = (chunk, _, done) => (chunk.length > 0 && resolve(String(chunk)), done())
          const socket = new (require('node:stream').Duplex)({ read() {}, write })
          appServer.emit('connection', Object.assign(socket, { remoteAddress: 'visitor.test' }))
          socket.push(head)
        })
      const head = `GET /?url=${real.origin} HTTP/1.1\r\nhost: app.test\r\ncookie: ${cookie}\r\n\r\n`
      assert.match(await guest.run(askInMemory, head), /\r\n\r\nreal /)
    })
  })
}
