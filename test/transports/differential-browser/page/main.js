import { setupWorker } from '/dist/browser.mjs'
import { http, passthrough, ws } from '/dist/index.mjs'
import { handlersFor } from './handlers.js'
import { runFetch } from './run-fetch.js'
import { runSocket } from './run-socket.js'
import { runXhr } from './run-xhr.js'

const CLIENTS = { fetch: runFetch, XHR: runXhr, WebSocket: runSocket }
const runs = new Map()
let isMocked = false

globalThis.start = async ({ transport, mode }) => {
  isMocked = mode === 'mocked'
  // The link is there so that the page's WebSocket class is replaced.
  const passing = [
    http.post('*/run/*', passthrough),
    ws.link('wss://elsewhere.test').addEventListener('connection', () => {}),
  ]
  const worker = setupWorker(...(isMocked ? handlersFor(runs) : passing))
  if (mode === 'passed to a listener') worker.events.on('response:bypass', () => {})
  await worker.start({ transport, quiet: true, onUnhandledRequest: isMocked ? 'error' : 'bypass' })
}

/** Gives what the client saw, and the requests that handlers got. */
globalThis.run = async ({ client, id, origin, draw }) => {
  const record = {
    draw,
    requests: [],
    closed: Promise.withResolvers(),
    cut: Promise.withResolvers(),
  }
  runs.set(id, record)
  const server = isMocked
    ? { closed: () => record.closed.promise, cut: record.cut.resolve }
    : { closed: () => realServerClosed(id), cut: () => cutRealServer(id) }
  const seen = await CLIENTS[client](draw, `${origin}/run/${id}/0`, server)
  return { seen, requests: record.requests }
}
