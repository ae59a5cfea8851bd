import assert from 'node:assert/strict'
import http from 'node:http'
import http2 from 'node:http2'
import { test } from 'node:test'
import {
  compressionGzip,
  createConnectTransport,
  createGrpcTransport,
  createGrpcWebTransport,
} from '@connectrpc/connect-node'
import * as web from '@connectrpc/connect-web'
import { setupServer } from 'standin/node'
import { rpc } from 'standin/rpc'
import { Library } from './.cache/library_pb.js'
import { DUPLEX, EVERYWHERE, observe, UPLOADS } from './connect-calls.js'
import { library } from './library.js'
import { listen, startConnectServer } from './support.js'

const GZIP = { sendCompression: compressionGzip, compressMinBytes: 0 }
const CLIENTS = [
  ['Connect, binary', createConnectTransport, { httpVersion: '2' }],
  ['Connect, JSON', createConnectTransport, { httpVersion: '2', useBinaryFormat: false }],
  [
    'Connect, GET and gzip',
    createConnectTransport,
    { httpVersion: '2', useHttpGet: true, ...GZIP },
  ],
  ['Connect, HTTP/1.1', createConnectTransport, { httpVersion: '1.1' }],
  ['gRPC-Web', createGrpcWebTransport, { httpVersion: '2' }],
  ['gRPC-Web, HTTP/1.1', createGrpcWebTransport, { httpVersion: '1.1' }],
  ['gRPC', createGrpcTransport, { httpVersion: '2' }],
  [
    'gRPC, JSON and gzip',
    createGrpcTransport,
    { httpVersion: '2', useBinaryFormat: false, ...GZIP },
  ],
  ["Connect over Node's fetch", web.createConnectTransport, { useHttpGet: true }],
]

for (const [name, createTransport, options] of CLIENTS) {
  test(`${name}: the mocks and their port look like a real server`, async (t) => {
    const { httpVersion } = options
    const calls = { ...EVERYWHERE, ...(httpVersion && UPLOADS), ...(httpVersion === '2' && DUPLEX) }
    const observeAt = (baseUrl) => observe(createTransport({ baseUrl, ...options }), calls)
    const { createServer } = httpVersion === '2' ? http2 : http
    const real = await observeAt(await startConnectServer(t, createServer))
    assert.deepEqual(real.stream.seen, ['one', 'two'])
    assert.deepEqual(real.brokenStream.details, ['Jane'])
    assert.equal(real.fields.seen[0].title, options.useHttpGet ? 'GET' : 'POST')

    const handlers = rpc.service(Library, library, { baseUrl: 'https://library.test' })
    const served = setupServer(...handlers)
    const port = await served.serve()
    t.after(port.close)
    assert.deepEqual(await observeAt(port.url), real)
    served.verify()

    const server = listen(t, handlers)
    assert.deepEqual(await observeAt('https://library.test'), real)
    server.verify()
  })
}
