import assert from 'node:assert/strict'
import { createHook } from 'node:async_hooks'
import { execFile } from 'node:child_process'
import dns from 'node:dns'
import { once } from 'node:events'
import net from 'node:net'
import { test } from 'node:test'
import tls from 'node:tls'
import { pathToFileURL } from 'node:url'
import { promisify } from 'node:util'
import { Code, ConnectError } from '@connectrpc/connect'
import grpc from '@grpc/grpc-js'
import { fault, http, passthrough } from 'standin'
import { setupServer } from 'standin/node'
import { rpc } from 'standin/rpc'
import { createCertificate } from '../../support/certificate.js'
import { serve } from '../../support/serve.js'
import { Library } from './.cache/library_pb.js'
import { observeGrpc, startGrpcServer } from './grpc-calls.js'
import { library } from './library.js'
import { call, grpcClient, here, listen } from './support.js'

const { createInsecure, createSsl } = grpc.credentials
const { key, cert } = createCertificate()
const trusting = () => createSsl(Buffer.from(cert))
const AS_LOOPBACK = { 'grpc.ssl_target_name_override': 'loopback.test' }
const say = async (client, text = 'hi') => (await call(client, 'say', { text })).text

/** Lists the look-ups and sockets that Node starts from now on. */
function watchNetwork(t) {
  const started = []
  const hook = createHook({
    init: (_, type) => /^(GETADDRINFO|QUERY|TCP|TLS|UDP)/.test(type) && started.push(type),
  }).enable()
  t.after(() => hook.disable())
  return started
}

async function observeReal(t) {
  const real = await observeGrpc(grpcClient(t, `127.0.0.1:${await startGrpcServer(t)}`))
  assert.deepEqual(real.conversation.seen, ['a!', 'b!', 'c!'])
  assert.equal(real.refused.headers, undefined)
  return real
}

async function closedPort() {
  const server = net.createServer().listen(0, '127.0.0.1')
  await once(server, 'listening')
  const { port } = server.address()
  await once(server.close(), 'close')
  return port
}

for (const [target, baseUrl, credentials, options] of [
  ['library.test:50051', 'http://library.test:50051', createInsecure],
  ['library.test', 'https://library.test', createSsl],
  ['dns:///eu.library.test:443', 'https://*.library.test', createSsl],
  ['127.0.0.1:1', undefined, createInsecure, { 'grpc.default_compression_algorithm': 2 }],
  ['[::1]:1', 'http://[::1]:1', createInsecure, { 'grpc.default_compression_algorithm': 1 }],
]) {
  test(`${target} looks like a real server, with no look-up and no socket`, async (t) => {
    const real = await observeReal(t)
    const server = listen(t, rpc.service(Library, library, { baseUrl }), {
      onUnhandledRequest: 'warn',
    })
    const started = watchNetwork(t)
    assert.deepEqual(await observeGrpc(grpcClient(t, target, credentials(), options)), real)
    assert.deepEqual(started, [])
    server.verify()
  })
}

test('the port of serve() looks like a real server, and still speaks HTTP/1', async (t) => {
  const real = await observeReal(t)
  const server = listen(t, rpc.service(Library, library, { baseUrl: 'https://library.test' }))
  const { url } = await server.serve()
  assert.deepEqual(await observeGrpc(grpcClient(t, new URL(url).host)), real)
  const response = await fetch(`${url}/library.v1.Library/Say`, {
    method: 'POST',
    headers: { 'content-type': 'application/json' },
    body: '{"text":"hi"}',
  })
  assert.deepEqual(await response.json(), { text: 'hi' })
  server.verify()
})

test('standin serve looks like a real server, with and without TLS, and reloads', async (t) => {
  const real = await observeReal(t)
  const handlers = (implementation) => `import { rpc } from 'standin/rpc'
    import { library } from '${pathToFileURL(here('library.js'))}'
    const Library = await rpc.loadService(${JSON.stringify(here('.cache/library.binpb'))}, 'library.v1.Library')
    export const handlers = rpc.service(Library, ${implementation})`
  const files = { 'handlers.mjs': handlers('library'), 'key.pem': key, 'cert.pem': cert }
  const bin = here('node_modules/standin/dist/cli/main.mjs')

  const secure = await serve(t, ['handlers.mjs', '--cert', 'cert.pem', '--key', 'key.pem'], files, {
    bin,
  })
  const overTls = grpcClient(t, `127.0.0.1:${secure.port}`, trusting(), AS_LOOPBACK)
  assert.deepEqual(await observeGrpc(overTls), real)

  const plain = await serve(t, ['handlers.mjs'], files, { bin })
  const client = grpcClient(t, `127.0.0.1:${plain.port}`)
  assert.deepEqual(await observeGrpc(client), real)
  const channel = client.getChannel()
  const released = new Promise((resolve) =>
    channel.watchConnectivityState(grpc.connectivityState.READY, Infinity, resolve),
  )
  plain.write('handlers.mjs', handlers("{ say: () => ({ text: 'new' }) }"))
  await Promise.all([plain.line(/^Reloaded/), released])
  assert.equal(await say(client), 'new')
  assert.deepEqual([...secure.stderr, ...plain.stderr], [])
})

test('a channel that no handler is meant for looks its host up and dials by itself', async (t) => {
  const port = await startGrpcServer(t)
  const others = [
    http.post('*/anything/else', () => new Response()),
    ...rpc.service(Library, {}, { baseUrl: 'https://library.test' }),
  ]
  const options = { 'grpc.service_config_disable_resolution': 1 }
  const started = watchNetwork(t)
  async function visit() {
    const client = grpcClient(t, `localhost:${port}`, undefined, options)
    await new Promise((resolve) => client.waitForReady(Infinity, resolve))
    return { started: [...new Set(started.splice(0))].sort(), calls: await observeGrpc(client) }
  }
  const alone = await visit()
  assert.ok(
    alone.started.includes('GETADDRINFOREQWRAP') && alone.started.includes('TCPCONNECTWRAP'),
  )

  for (const [handlers, settings] of [
    [others, { onUnhandledRequest: 'bypass' }],
    [rpc.service(Library), { except: [`http://localhost:${port}`, 'http://localhost'] }],
  ]) {
    const server = listen(t, handlers, settings)
    started.length = 0
    assert.deepEqual(await visit(), alone)
    server.close()
  }
})

test('on a mocked channel, other calls reach the real server with the TLS that was asked for', async (t) => {
  const real = await observeReal(t)
  const pair = { private_key: Buffer.from(key), cert_chain: Buffer.from(cert) }
  const securePort = await startGrpcServer(t, grpc.ServerCredentials.createSsl(null, [pair]))
  const plainPort = await startGrpcServer(t)
  const handlers = [
    rpc.method(Library.method.getBook, () => ({ title: 'Mocked' })),
    rpc.method(Library.method.say, () => passthrough()),
  ]
  listen(t, handlers, { onUnhandledRequest: 'bypass' })
  for (const client of [
    grpcClient(t, `localhost:${plainPort}`),
    grpcClient(t, `127.0.0.1:${securePort}`, trusting(), AS_LOOPBACK),
  ]) {
    assert.equal((await call(client, 'getBook', {})).title, 'Mocked')
    assert.deepEqual(await observeGrpc(client), real)
  }
  const distrusting = grpcClient(t, `127.0.0.1:${securePort}`, createSsl(), AS_LOOPBACK)
  await assert.rejects(say(distrusting), { code: 14, details: /self.signed/ })
  await assert.rejects(say(grpcClient(t, `127.0.0.1:${await closedPort()}`)), {
    code: 14,
    details: /ECONNREFUSED/,
  })
})

test('others who look up or dial a mocked host are left alone, and close() puts all back', async (t) => {
  const hooked = () => [dns.promises.lookup, dns.promises.resolveTxt, net.connect, tls.connect]
  const before = hooked()
  const addresses = await dns.promises.lookup('localhost', { all: true })
  const port = await startGrpcServer(t)
  const server = listen(t, [rpc.method(Library.method.say, () => ({ text: 'mocked' }))])
  assert.deepEqual(await dns.promises.lookup('localhost', { all: true }), addresses)
  const socket = net.connect({ host: '127.0.0.1', port }, () => {})
  await once(socket, 'data')
  socket.destroy()

  const client = grpcClient(t, `localhost:${port}`, undefined, {
    'grpc.service_config_disable_resolution': 1,
  })
  assert.equal(await say(client), 'mocked')
  const released = new Promise((resolve) =>
    client.getChannel().watchConnectivityState(grpc.connectivityState.READY, Infinity, resolve),
  )
  server.close()
  assert.deepEqual(hooked(), before)
  await released
  assert.equal(await say(client, 'real'), 'real')
})

test('a strict server refuses a call to an unknown host, and nothing is looked up', async (t) => {
  t.mock.method(console, 'error', () => {})
  const server = listen(t, rpc.service(Library, {}, { baseUrl: 'https://library.test' }))
  const started = watchNetwork(t)
  await assert.rejects(say(grpcClient(t, 'libary.test', createSsl())), /\[standin\]/)
  assert.deepEqual(started, [])
  assert.throws(() => server.verify(), /RPC https:\/\/library.test\/library.v1.Library\/Say/)
})

test('a fault is UNAVAILABLE, as a real one is', async (t) => {
  listen(t, [rpc.method(Library.method.say, ({ text }) => fault(text))])
  const client = grpcClient(t, 'library.test:50051')
  for (const kind of ['refused', 'dns', 'timeout', 'reset'])
    await assert.rejects(say(client, kind), { code: grpc.status.UNAVAILABLE }, kind)
})

test("the client's retry policy runs, in memory and on a port", async (t) => {
  const retryPolicy = {
    maxAttempts: 3,
    initialBackoff: '0.001s',
    maxBackoff: '0.001s',
    backoffMultiplier: 1,
    retryableStatusCodes: ['UNAVAILABLE'],
  }
  const config = { methodConfig: [{ name: [{}], retryPolicy }] }
  const options = { 'grpc.service_config': JSON.stringify(config) }
  const busy = () => Promise.reject(new ConnectError('Busy', Code.Unavailable))
  const server = listen(t, rpc.service(Library, library))
  for (const target of ['library.test:50051', new URL((await server.serve()).url).host]) {
    server.reset()
    server.use(rpc.method(Library.method.say, busy, { times: 2 }))
    assert.equal(await say(grpcClient(t, target, undefined, options)), 'hi')
    assert.equal(server.requests().length, 3)
  }
})

test('call credentials and binary metadata reach the resolver, and details come back', async (t) => {
  const reply = (_, { requestHeader }) => ({
    text: `${requestHeader.get('authorization')} ${requestHeader.get('x-trace-bin')}`,
  })
  listen(t, [
    rpc.method(Library.method.say, reply, { body: { text: 'who' } }),
    ...rpc.service(Library, library),
  ])
  const token = grpc.credentials.createFromMetadataGenerator((_, done) => {
    const metadata = new grpc.Metadata()
    metadata.set('authorization', 'made-up')
    metadata.set('x-trace-bin', Buffer.from([0, 1, 255]))
    done(null, metadata)
  })
  const client = grpcClient(t, 'library.test', createSsl().compose(token))
  assert.equal(await say(client, 'who'), 'made-up AAH/')
  const { metadata } = await say(client, 'refuse').catch((error) => error)
  assert.match(metadata.get('grpc-status-details-bin')[0].toString(), /people\.v1\.Author.*Jane/s)
})

test('concurrent scopes each get their own answers, also from a channel that is still connecting', async (t) => {
  const server = listen(t, [])
  const ask = server.boundary((text, client) => {
    server.use(rpc.method(Library.method.say, () => ({ text })))
    return say(client)
  })
  const texts = ['a', 'b', 'c']
  for (const target of ['library.test:50051', '127.0.0.1:1']) {
    const shared = grpcClient(t, target)
    for (const state of ['connecting', 'ready'])
      assert.deepEqual(await Promise.all(texts.map((text) => ask(text, shared))), texts, state)
  }
})

test("a child process's calls are answered by the test, streams and all", async (t) => {
  const real = await observeReal(t)
  const server = listen(t, rpc.service(Library, library))
  const program = `import { observeGrpc } from './grpc-calls.js'
    import { grpcClient } from './support.js'
    console.log(JSON.stringify(await observeGrpc(grpcClient({ after() {} }, 'library.test:50051'))))`
  const { env } = await server.share()
  const options = { cwd: here('.'), env: { ...process.env, ...env }, maxBuffer: 2 ** 22 }
  const { stdout } = await promisify(execFile)(
    process.execPath,
    ['--input-type=module', '-e', program],
    options,
  )
  assert.deepEqual(JSON.parse(stdout), JSON.parse(JSON.stringify(real)))
})

test('a preface that arrives in pieces is still taken for HTTP/2', async (t) => {
  const port = await setupServer().serve()
  t.after(port.close)
  const socket = net.connect(new URL(port.url).port, '127.0.0.1').setNoDelay()
  t.after(() => socket.destroy())
  await once(socket, 'connect')
  const answer = once(socket, 'data')
  socket.write('PR')
  // Once another connection has been answered, the port has read those two bytes.
  await (await fetch(`${port.url}/favicon.ico`)).text()
  socket.write('I * HTTP/2.0\r\n\r\nSM\r\n\r\n')
  const SETTINGS_FRAME = 4
  assert.equal((await answer)[0][3], SETTINGS_FRAME)
})
