import { createClient } from '@connectrpc/connect'
import { createConnectTransport, createGrpcWebTransport } from '@connectrpc/connect-web'
import { setupWorker } from 'standin/browser'
import { mountDevtools } from 'standin/devtools'
import { rpc } from 'standin/rpc'
import { Library } from './.cache/library_pb.js'
import { EVERYWHERE, observe } from './connect-calls.js'
import { library } from './library.js'

const CLIENTS = {
  json: [createConnectTransport, {}],
  binaryWithGet: [createConnectTransport, { useBinaryFormat: true, useHttpGet: true }],
  grpcWeb: [createGrpcWebTransport, {}],
}

globalThis.observeAt = async (baseUrl) => {
  const observed = {}
  for (const [name, [createTransport, options]] of Object.entries(CLIENTS))
    observed[name] = await observe(createTransport({ baseUrl, ...options }), EVERYWHERE)
  return observed
}

globalThis.startMocks = async (options) => {
  globalThis.worker = setupWorker(...rpc.service(Library, library))
  await worker.start({ onUnhandledRequest: 'error', quiet: true, ...options })
}

globalThis.showPanel = () => mountDevtools(globalThis.worker)

globalThis.sayOverGrpcWeb = (text) =>
  createClient(Library, createGrpcWebTransport({ baseUrl: 'https://library.test' })).say({ text })
