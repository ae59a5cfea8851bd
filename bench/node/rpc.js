// One unary call through each RPC client: to the mocks, or to that client's own kind of server.
import { once } from 'node:events'
import http from 'node:http'
import http2 from 'node:http2'
import { join } from 'node:path'
import { promisify } from 'node:util'
import { createClient } from '@connectrpc/connect'
import {
  connectNodeAdapter,
  createConnectTransport,
  createGrpcTransport,
} from '@connectrpc/connect-node'
import * as web from '@connectrpc/connect-web'
import grpc from '@grpc/grpc-js'
import { loadSync } from '@grpc/proto-loader'
import { setupServer } from 'standin/node'
import { rpc } from 'standin/rpc'

const definition = loadSync(join(import.meta.dirname, 'echo.proto'))
const Echo = await rpc.loadService(definition, 'Echo')
const implementation = { say: ({ text }) => ({ text }) }

const connectClient = (module, createTransport, options) => ({
  async startServer() {
    const routes = (router) => router.service(Echo, implementation)
    const server = module.createServer(connectNodeAdapter({ routes })).listen(0, '127.0.0.1')
    await once(server, 'listening')
    return server.address().port
  },
  connect: (host) =>
    createClient(Echo, createTransport({ baseUrl: `http://${host}`, ...options })).say,
})

const clients = {
  'connect-node, Connect': connectClient(http, createConnectTransport, { httpVersion: '1.1' }),
  'connect-node, gRPC': connectClient(http2, createGrpcTransport),
  'connect-web': connectClient(http, web.createConnectTransport),
  'grpc-js': {
    startServer() {
      const server = new grpc.Server()
      server.addService(definition.Echo, { say: ({ request }, done) => done(null, request) })
      const credentials = grpc.ServerCredentials.createInsecure()
      return promisify(server.bindAsync).call(server, '127.0.0.1:0', credentials)
    },
    connect(host) {
      const Client = grpc.loadPackageDefinition(definition).Echo
      const client = new Client(host, grpc.credentials.createInsecure())
      return promisify(client.say).bind(client)
    },
  },
}

/** Gives a function that makes the call. */
export async function startRpc(contender, client) {
  const { startServer, connect } = clients[client]
  if (contender === 'loopback server') return connect(`127.0.0.1:${await startServer()}`)
  setupServer(...rpc.service(Echo, implementation, { baseUrl: 'http://api.test:50051' })).listen()
  return connect('api.test:50051')
}
