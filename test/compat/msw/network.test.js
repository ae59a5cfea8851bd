// The `network` of `virtual:msw`, without Vite.
import assert from 'node:assert/strict'
import { test } from 'node:test'
import { createNodeNetwork } from '../../../dist/virtual-msw-node.mjs'
import { startRealServer } from '../../support/real-server.js'
import { http, importStandin } from '../../support/standin.js'
import { clients } from './clients.js'

const node = await importStandin('/node')
const native = await importStandin('/native')
const answer = (text) => http.get('*', () => new Response(text))

async function enable(t, options) {
  const real = await startRealServer(() => new Response('real'))
  const network = createNodeNetwork()
  t.after(() => (network.disable(), real.close()))
  network.configure(options)
  network.enable()
  return { network, text: async (client = 'fetch') => (await clients[client](real.origin)).text() }
}

for (const [entry, { defaultNetworkOptions }, expected] of [
  ['node', node, 'mocked'],
  ['native', native, 'real'],
]) {
  test(`the default options of /${entry} choose which clients are mocked`, async (t) => {
    const { network, text } = await enable(t, {
      ...defaultNetworkOptions,
      handlers: [answer('mocked')],
    })
    assert.deepEqual([await text(), await text('node:http')], ['mocked', expected])
    network.disable()
    assert.equal(await text(), 'real')
  })
}

test('an AsyncHandlersController gives it boundaries', async (t) => {
  const handlers = new node.AsyncHandlersController([answer('outside')])
  const { network, text } = await enable(t, { handlers })
  const within = handlers.boundary(() => (network.use(answer('inside')), text()))
  assert.deepEqual([await within(), await text()], ['inside', 'outside'])
})

test('it takes onUnhandledFrame', async (t) => {
  t.mock.method(console, 'error', () => {})
  const { text } = await enable(t, { onUnhandledFrame: 'error' })
  await assert.rejects(text())
})

test('it refuses what it cannot honour', () => {
  const { configure } = createNodeNetwork()
  assert.throws(() => configure({ context: { baseUrl: '/' } }), /no option "baseUrl"/)
  assert.throws(() => configure({ sources: [{}] }), /sources of defaultNetworkOptions/)
  assert.throws(() => configure({ handlers: [[answer('')]] }), /argument 1 is an array/)
})
