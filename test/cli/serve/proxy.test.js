import assert from 'node:assert/strict'
import { once } from 'node:events'
import { createServer } from 'node:https'
import { connect } from 'node:net'
import { text } from 'node:stream/consumers'
import { after, describe, it } from 'node:test'
import { backend } from '../../transports/contract/backend.js'
import { cases } from '../../transports/contract/cases.js'
import { createCertificate } from '../../support/certificate.js'
import { untilEnd } from '../../support/mocking.js'
import { listen, startRealServer } from '../../support/real-server.js'
import { curl, handlersFile, serve } from '../../support/serve.js'

const startReal = (t, respond) => untilEnd(t, startRealServer(respond))

/** Handlers for `origin` that use each way there is to ask for the real server. */
const reachingFor = (origin) => ({
  'handlers.js': handlersFile(`
    http.get('${origin}/mocked', () => new Response('mocked')),
    http.get('${origin}/pass', () => passthrough()),
    http.get('${origin}/silent', () => {}),
    http.post('${origin}/patch', async ({ request }) => {
      const real = await fetch(bypass(request))
      return new Response(real.status + ' ' + (await real.text()))
    }),
    graphql.link('${origin}/graphql').query('Mocked', () => HttpResponse.json({ data: 1 })),
    graphql.link('${origin}/graphql').query('Passed', () => passthrough()),`),
})

async function useEachWay({ text, origin }, other) {
  const batch = ['Mocked', 'Passed', 'Missed'].map((name) => ({ query: `query ${name} { a }` }))
  return {
    mocked: await text('/mocked'),
    pass: await text('/pass'),
    silent: await text('/silent'),
    miss: await text('/miss?a=1'),
    patch: await text('/patch', { method: 'POST', body: 'sent' }),
    batch: await text('/graphql', { method: 'POST', body: JSON.stringify(batch) }),
    host: (await curl('-H', `Host: ${new URL(other).host}`, `${origin}/host`)).stdout,
    absolute: (await curl('--proxy', origin, `${other}/absolute`)).stdout,
    slashes: (await curl('--path-as-is', `${origin}//${new URL(other).host}/a`)).stdout,
  }
}

it('without --proxy, nothing reaches the origin that the handlers name', async (t) => {
  const named = await startReal(t, () => new Response('real'))
  const server = await serve(t, ['handlers.js'], reachingFor(named.origin))
  const { mocked, batch, ...others } = await useEachWay(server, named.origin)
  assert.deepEqual([mocked, named.requests], ['mocked', []])
  for (const answer of Object.values(others)) assert.match(answer, /--proxy <origin>/)
  assert.deepEqual(JSON.parse(batch).flatMap(Object.keys), ['data', 'errors', 'errors'])
})

it('with --proxy, the rest goes there and nowhere else', async (t) => {
  const named = await startReal(t, () => new Response('real'))
  const proxy = await startReal(t, async (request) => {
    assert.doesNotMatch(request.headers.get('accept') ?? '', /passthrough/)
    if (request.url.endsWith('/graphql')) return Response.json({ data: 2 })
    return new Response(request.url + (await request.text()))
  })
  const server = await serve(t, ['handlers.js', '--proxy', proxy.origin], reachingFor(named.origin))
  assert.deepEqual(await useEachWay(server, named.origin), {
    mocked: 'mocked',
    pass: `${proxy.origin}/pass`,
    silent: `${proxy.origin}/silent`,
    miss: `${proxy.origin}/miss?a=1`,
    patch: `200 ${proxy.origin}/patchsent`,
    batch: '[{"data":1},{"data":2},{"data":2}]',
    host: `${proxy.origin}/host`,
    absolute: `${proxy.origin}/absolute`,
    slashes: `http://127.0.0.1:${named.port}/a`,
  })
  assert.deepEqual(named.requests, [])
  assert.ok(proxy.requests.includes(`GET //127.0.0.1:${named.port}/a`))
  await server.line(/ 200 GET \/miss\?a=1 .* proxied$/)
})

it('the proxy may use TLS, and its certificate is checked', async (t) => {
  const { key, cert } = createCertificate()
  const secure = createServer({ key, cert }, (_, response) => response.end('secure'))
  const flags = ['--proxy', (await untilEnd(t, listen(secure, 'https'))).origin]
  const [trusting, wary] = await Promise.all([
    serve(t, flags, { 'ca.pem': cert }, { env: { NODE_EXTRA_CA_CERTS: 'ca.pem' } }),
    serve(t, flags),
  ])
  assert.equal(await trusting.text('/'), 'secure')
  assert.match(await wary.text('/'), /gave no answer: self.signed certificate/)
})

it('a WebSocket is proxied, by itself and through server.connect()', async (t) => {
  const real = await serve(t, ['handlers.js'], {
    'handlers.js': handlersFile(
      `ws.link('/:any').addEventListener('connection', ({ client }) => client.send('real'))`,
    ),
  })
  const server = await serve(t, ['handlers.js', '--proxy', real.origin], {
    'handlers.js': handlersFile(
      `ws.link('wss://chat.test/linked').addEventListener('connection', ({ server }) => server.connect())`,
    ),
  })
  for (const path of ['/plain', '/linked']) {
    const socket = new WebSocket(server.origin + path)
    assert.equal((await once(socket, 'message'))[0].data, 'real')
    socket.close()
    await server.line(new RegExp(` 101 GET ${path} `))
  }
})

describe('a proxy with no mocks', async () => {
  const real = await startReal({ after }, (request) =>
    request.url.endsWith('/home')
      ? new Response(null, { status: 302, headers: { location: `${real.origin}/next` } })
      : backend(request),
  )
  const server = await serve({ after }, ['--proxy', real.origin])

  for (const { name, run, expected } of cases.filter((it) => it.name !== 'a network error')) {
    it(name, { timeout: 20_000 }, async () => {
      assert.deepEqual(await run(fetch, `${server.origin}/contract`), expected)
    })
  }

  it('gives a 502 where the real server hangs up', async () => {
    const response = await fetch(`${server.origin}/contract/network-error`)
    assert.equal(response.status, 502)
    assert.match(await response.text(), /^http:\/\/127.0.0.1:\d+ gave no answer: socket hang up/)
  })

  it('closes the connection of a client that asks for that, or speaks HTTP/1.0', async () => {
    for (const [version, body] of [
      ['1.0', /\r\n\r\nok$/],
      ['1.1', /\r\n2\r\nok\r\n0\r\n\r\n$/],
    ]) {
      const socket = connect(server.port, '127.0.0.1')
      socket.write(`GET /contract/repeated-headers HTTP/${version}\r\nConnection: close\r\n\r\n`)
      assert.match(await text(socket), body)
    }
  })

  it('keeps a redirect on this server, and adds CORS', async () => {
    const init = { redirect: 'manual', headers: { origin: 'http://app.test' } }
    const { headers } = await fetch(`${server.origin}/home`, init)
    assert.deepEqual(
      [headers.get('location'), headers.get('access-control-allow-origin')],
      [`${server.origin}/next`, 'http://app.test'],
    )
  })
})
