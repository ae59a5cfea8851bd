import assert from 'node:assert/strict'
import { execFile } from 'node:child_process'
import { connect } from 'node:net'
import { it } from 'node:test'
import { promisify } from 'node:util'
import { deferred, startMocking, untilEnd } from '../../support/mocking.js'
import { startRealServer } from '../../support/real-server.js'
import { delay, http } from '../../support/standin.js'
import { GUESTS, startChild, text } from './guest.js'

const BRIDGE_ERROR = { code: 'ERR_STANDIN_BRIDGE' }
const LENIENT = { onUnhandledRequest: 'bypass' }

function frameOf(header) {
  const json = Buffer.from(JSON.stringify(header))
  const prefix = Buffer.alloc(8)
  prefix.writeUInt32BE(json.length)
  return Buffer.concat([prefix, json])
}

/** Writes to a server's own bridge, and gives all that comes back before it hangs up. */
async function sendRaw({ env }, bytes) {
  const { hostname, port } = new URL(env.STANDIN_BRIDGE)
  const socket = connect(port, hostname)
  socket.write(bytes)
  return Buffer.concat(await socket.toArray()).toString()
}

it('once the server has closed, requests fail loudly and none goes out', async (t) => {
  const real = await untilEnd(
    t,
    startRealServer(() => new Response('real')),
  )
  const arrived = deferred()
  const start = (controller) => controller.enqueue(new Uint8Array(1))
  const handlers = [
    http.get('*/pending', () => (arrived.resolve(), delay('infinite'))),
    http.get('*/stream', () => new Response(new ReadableStream({ start }))),
  ]
  const server = startMocking(t, handlers, LENIENT)
  const guest = startChild(await server.share())
  t.after(guest.stop)
  await guest.run(async (url) => void (globalThis.held = await fetch(url)), `${real.origin}/stream`)
  const pending = guest.run(text, `${real.origin}/pending`)
  await arrived
  server.close()

  await assert.rejects(pending, BRIDGE_ERROR)
  await assert.rejects(
    guest.run(() => held.text()),
    BRIDGE_ERROR,
  )
  await assert.rejects(guest.run(text, `${real.origin}/later`), BRIDGE_ERROR)
  const get = (url, { require }) =>
    require('node:events').once(require('node:http').get(url), 'response')
  await assert.rejects(guest.run(get, real.origin), BRIDGE_ERROR)
  await guest.printed(/GET http:.*\/later failed, because the bridge .* has closed/)
  assert.deepEqual(real.requests, [])
})

for (const [kind, start] of Object.entries(GUESTS)) {
  it(`${kind} that gets the hook but not the address fails loudly, and sends nothing`, async (t) => {
    const real = await untilEnd(
      t,
      startRealServer(() => new Response('real')),
    )
    const { env, execArgv } = await startMocking(t, [], LENIENT).share()
    for (const options of [
      { execArgv },
      { execArgv: [], env: { NODE_OPTIONS: env.NODE_OPTIONS } },
    ]) {
      const guest = start(options)
      t.after(guest.stop)
      await assert.rejects(guest.run(text, real.origin), BRIDGE_ERROR)
      await guest.printed(/lacks the variable STANDIN_BRIDGE\. Give it the env/)
    }
    assert.deepEqual(real.requests, [])
  })
}

it('a wrong token is refused, and the handlers see nothing', async (t) => {
  const server = startMocking(t, [], LENIENT)
  const options = await server.share()
  options.env.STANDIN_BRIDGE += 'x'
  const guest = startChild(options)
  t.after(guest.stop)
  await assert.rejects(guest.run(text, 'https://api.test/'), { ...BRIDGE_ERROR, message: /token/ })
  assert.deepEqual(server.seen, [])
})

it('each share has a token of its own, on loopback', async (t) => {
  const server = startMocking(t)
  const [one, two] = [await server.share(), await server.share()].map((it) => it.env.STANDIN_BRIDGE)
  assert.match(one, /^tcp:\/\/127\.0\.0\.1:\d+\/[\w-]{32}$/)
  assert.notEqual(one, two)
})

it('another version of the protocol is told what to do', async (t) => {
  const options = await startMocking(t).share()
  const answer = await sendRaw(options, frameOf({ message: 'request', value: { version: 2 } }))
  assert.match(answer, /"refused".*version 1 .* version 2\. Install the same standin/)
})

it('what is not the protocol is hung up on, and the bridge goes on', async (t) => {
  const options = await startMocking(t, [http.get('*', () => new Response('ok'))]).share()
  for (const bytes of ['GET / HTTP/1.1\r\n\r\n', frameOf(null), frameOf({ message: 'request' })]) {
    assert.equal(await sendRaw(options, bytes), '')
  }
  const guest = startChild(options)
  t.after(guest.stop)
  assert.equal(await guest.run(text, 'https://api.test/'), 'ok')
})

it('a bridge that is not on loopback stops the process from starting', async (t) => {
  const { env } = await startMocking(t).share()
  for (const host of ['bridge.test', '127.0.0.1.bridge.test', '127.0.0.1:1@bridge.test']) {
    const STANDIN_BRIDGE = env.STANDIN_BRIDGE.replace('127.0.0.1', host)
    await assert.rejects(
      promisify(execFile)(process.execPath, ['-p', '1'], { env: { ...env, STANDIN_BRIDGE } }),
      { stdout: '', stderr: /STANDIN_BRIDGE does not name a bridge on 127\.0\.0\.1/ },
    )
  }
})
