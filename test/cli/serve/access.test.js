import assert from 'node:assert/strict'
import http from 'node:http'
import { it } from 'node:test'
import { untilEnd } from '../../support/mocking.js'
import { startRealServer } from '../../support/real-server.js'
import { handlersFile, serve } from '../../support/serve.js'

// Every name here is only the text of a header. All connections are to 127.0.0.1.
const files = {
  'handlers.js': handlersFile(`
    http.get('https://api.invalid/users', () => new Response()),
    ws.link('wss://api.test/chat').addEventListener('connection', () => {}),`),
}

const HANDSHAKE = {
  connection: 'upgrade',
  upgrade: 'websocket',
  'sec-websocket-version': '13',
  'sec-websocket-key': btoa('sixteen bytes...'),
}

function ask({ origin }, headers, path = '/users', method = 'GET') {
  return new Promise((resolve, reject) => {
    const finish = (response) => (response.socket.destroy(), resolve(response))
    const request = http.request(origin + path, { method, headers, agent: false }, finish)
    request.on('upgrade', finish).on('error', reject).end()
  })
}

async function assertStatuses(server, header, expected) {
  for (const [status, values] of Object.entries(expected)) {
    for (const value of values) {
      assert.equal((await ask(server, { [header]: value })).statusCode, Number(status), value)
    }
  }
}

it("by default, only the developer's own pages and names are answered", async (t) => {
  const real = await untilEnd(
    t,
    startRealServer(() => new Response()),
  )
  const server = await serve(t, ['handlers.js', '--proxy', real.origin], files)
  await assertStatuses(server, 'origin', {
    200: [
      'http://localhost:5173',
      'http://[::1]:1',
      'https://a.localhost',
      'https://app.test',
      'capacitor://localhost',
    ],
    403: [
      'null',
      'http://192.0.2.1',
      'http://localhost.invalid',
      'http://127.0.0.1.invalid',
      'https://api.invalid',
    ],
  })
  await assertStatuses(server, 'host', {
    200: ['192.0.2.1:4010', '[::1]', 'mocks:4010', 'laptop.local', 'localhost.', 'API.invalid'],
    403: ['site.invalid', 'localhost.invalid', 'a.api.invalid'],
  })
  const phone = { host: '192.0.2.1:4010', origin: 'http://192.0.2.1:5173' }
  assert.equal((await ask(server, phone)).headers['access-control-allow-origin'], phone.origin)

  const stranger = { origin: 'https://site.invalid' }
  const rebound = { origin: 'http://site.invalid', host: 'site.invalid' }
  for (const headers of [stranger, rebound]) {
    const refused = await ask(server, headers, '/proxied', 'POST')
    assert.deepEqual(
      [refused.statusCode, refused.headers['access-control-allow-origin']],
      [403, undefined],
    )
    assert.equal((await ask(server, { ...HANDSHAKE, ...headers }, '/chat')).statusCode, 403)
  }
  assert.equal((await ask(server, { ...HANDSHAKE, ...phone }, '/chat')).statusCode, 101)
  assert.deepEqual(real.requests, [])
  await server.line(/403 POST \/proxied .* add --cors https:\/\/site\.invalid$/)
  await server.line(/403 GET \/chat .* add --allow-hosts site\.invalid$/)
})

it('--cors and --allow-hosts name others', async (t) => {
  const flags = [
    '--cors',
    'https://site.invalid,an-extension://id',
    '--allow-hosts',
    'A.invalid, *.b.invalid',
  ]
  const server = await serve(t, ['handlers.js', ...flags], files)
  await assertStatuses(server, 'origin', {
    200: ['https://site.invalid', 'an-extension://id', server.origin],
    403: ['http://site.invalid', 'http://localhost:1'],
  })
  await assertStatuses(server, 'host', {
    200: ['a.invalid', 'x.b.invalid'],
    403: ['x.a.invalid', 'xb.invalid'],
  })
})
