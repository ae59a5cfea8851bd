import { once } from 'node:events'
import { join } from 'node:path'
import { connectNodeAdapter } from '@connectrpc/connect-node'
import grpc from '@grpc/grpc-js'
import { loadSync } from '@grpc/proto-loader'
import { setupServer } from 'standin/node'
import { Library } from './.cache/library_pb.js'
import { library } from './library.js'

// grpc-js would send every call to a proxy that the machine names.
for (const name of ['grpc_proxy', 'https_proxy', 'http_proxy']) delete process.env[name]

export const here = (path) => join(import.meta.dirname, path)

export const loadDefinition = (options) =>
  loadSync('library.proto', { includeDirs: [here('proto')], longs: String, ...options })

export const GrpcLibrary = grpc.loadPackageDefinition(loadDefinition()).library.v1.Library

/** A strict server that listens until the test ends. */
export function listen(t, handlers, options) {
  const server = setupServer(...handlers)
  server.listen({ onUnhandledRequest: 'error', ...options })
  t.after(() => server.close())
  return server
}

/** `createServer` is that of `node:http` or `node:http2`. Gives the origin. */
export async function startConnectServer(t, createServer, fallback) {
  const routes = (router) => router.service(Library, library)
  const server = createServer(connectNodeAdapter({ routes, fallback })).listen(0, '127.0.0.1')
  const sockets = []
  server.on('connection', (socket) => sockets.push(socket))
  t.after(() => (server.close(), sockets.forEach((socket) => socket.destroy())))
  await once(server, 'listening')
  return `http://127.0.0.1:${server.address().port}`
}

export function grpcClient(t, target, credentials = grpc.credentials.createInsecure(), options) {
  // Channels would otherwise share their connections from one test to the next.
  const own = { 'grpc.use_local_subchannel_pool': 1, ...options }
  const client = new GrpcLibrary(target, credentials, own)
  t.after(() => client.close())
  return client
}

export const call = (client, method, request) =>
  new Promise((resolve, reject) =>
    client[method](request, (error, reply) => (error ? reject(error) : resolve(reply))),
  )
