import assert from 'node:assert/strict'
import { execFile } from 'node:child_process'
import { it } from 'node:test'
import { promisify } from 'node:util'
import { http, HttpResponse } from 'standin'
import { startMocking } from '../../support/mocking.js'
import { nodeHttpClient } from '../../support/node-clients.js'

const MAX_GROWTH_MEGABYTES = 5

async function outputOf(...args) {
  const options = { cwd: import.meta.dirname }
  return (await promisify(execFile)(process.execPath, args, options)).stdout
}

for (const [work, title] of Object.entries({
  fetch: '20,000 requests by fetch',
  'node:http': '5,000 requests by node:http',
  servers: '200 servers that listen, answer and close',
})) {
  it(`the heap stays flat over ${title}`, async (t) => {
    const growth = Number.parseFloat(await outputOf('--expose-gc', 'heap-growth.js', work))
    t.diagnostic(`${growth.toFixed(2)} MB`)
    assert.ok(growth < MAX_GROWTH_MEGABYTES, `It grew by ${growth} MB.`)
  })
}

it('importing, and making a server, patches nothing and starts nothing', async () => {
  const script = `
    import assert from 'node:assert/strict'
    import { hasSubscribers } from 'node:diagnostics_channel'
    import nodeHttp from 'node:http'
    import http2 from 'node:http2'
    import net from 'node:net'
    import tls from 'node:tls'
    const state = () => [
      fetch, Request, Response, nodeHttp.request, http2.connect, net.connect, tls.connect,
      Object.keys(globalThis), Reflect.ownKeys(nodeHttp.ClientRequest.prototype),
      process.eventNames(), hasSubscribers('undici:request:create'),
      process.getActiveResourcesInfo().filter((type) => /Time|TCP/.test(type)),
    ]
    const before = state()
    const { http } = await import('standin')
    const { setupServer } = await import('standin/node')
    const server = setupServer(http.get('/user', () => {}))
    assert.deepEqual(state(), before)
    server.listen()
    assert.notDeepEqual(state(), before)
    server.close()
    console.log('untouched')`
  assert.equal(await outputOf('--input-type=module', '-e', script), 'untouched\n')
})

for (const [name, send] of Object.entries({
  fetch: (...args) => fetch(...args),
  'node:http': nodeHttpClient(),
})) {
  it(`1,000 requests at once by ${name} reach the last of 1,000 handlers, with no warning`, async (t) => {
    const warnings = t.mock.method(process, 'emitWarning', () => {}).mock
    const numbers = Array.from({ length: 1000 }, (_, number) => number)
    const handlers = numbers.map((number) =>
      http.post(`http://api.test/things${number}`, async ({ request }) =>
        HttpResponse.json([number, await request.json()]),
      ),
    )
    startMocking(t, handlers)
    const answers = numbers.map(async (number) =>
      (await send('http://api.test/things999', { method: 'POST', body: String(number) })).json(),
    )
    assert.deepEqual(
      await Promise.all(answers),
      numbers.map((number) => [999, number]),
    )
    assert.deepEqual(warnings.calls, [])
  })
}

it('a body is parsed once, however many handlers have a condition on it', async (t) => {
  const handlers = Array.from({ length: 1000 }, (_, id) =>
    http.post('http://api.test/rpc', () => HttpResponse.text(`handler ${id}`), { body: { id } }),
  )
  startMocking(t, handlers)
  const warnings = t.mock.method(process, 'emitWarning', () => {}).mock
  const parse = t.mock.method(JSON, 'parse').mock
  const body = '{"id":999}'
  const headers = { 'content-type': 'application/json' }
  const response = await fetch('http://api.test/rpc', { method: 'POST', headers, body })
  assert.equal(await response.text(), 'handler 999')
  assert.equal(parse.calls.filter((call) => call.arguments[0] === body).length, 1)
  assert.deepEqual(warnings.calls, [])
})
