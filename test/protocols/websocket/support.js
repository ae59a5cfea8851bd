import { once } from 'node:events'
import { format } from 'node:util'
import { WebSocketServer } from 'ws'

export const ROOM = 'wss://chat.test/room'

/** Values in the order in which they come, to be awaited one at a time or several at once. */
export function inbox() {
  const all = []
  let taken = 0
  let wake = () => {}
  return {
    all,
    push(value) {
      all.push(value)
      wake()
    },
    async take(count) {
      while (all.length < taken + count) await new Promise((resolve) => (wake = resolve))
      return all.slice(taken, (taken += count))
    },
    async next() {
      return (await this.take(1))[0]
    },
  }
}

/** Records a socket's events in `socket.events`: `'open'`, `'error'`, `'close 1000 why'`, or the data. */
export function watch(socket) {
  const events = inbox()
  socket.addEventListener('open', () => events.push('open'))
  socket.addEventListener('error', () => events.push('error'))
  socket.addEventListener('message', ({ data }) => events.push(data))
  socket.addEventListener('close', ({ code, reason }) =>
    events.push(`close ${code} ${reason}`.trim()),
  )
  return Object.assign(socket, { events })
}

/** A loopback server that echoes with a prefix, and closes when it gets `bye`. */
export async function startReal(t, options) {
  const server = new WebSocketServer({ host: '127.0.0.1', port: 0, ...options })
  const events = inbox()
  const requests = []
  server.on('connection', (socket, request) => {
    requests.push(request)
    socket.on('close', (code, reason) => events.push(`close ${code} ${reason}`.trim()))
    socket.on('message', (data, isBinary) => {
      events.push(String(data))
      if (String(data) === 'bye') socket.close(4001, 'real')
      else socket.send(isBinary ? data : `real ${data}`)
    })
  })
  const close = () => {
    for (const client of server.clients) client.terminate()
    return new Promise((resolve) => server.close(resolve))
  }
  t.after(close)
  await once(server, 'listening')
  return { url: `ws://127.0.0.1:${server.address().port}/`, events, requests, server, close }
}

/** What a case needs, for one library and one way to make a socket. */
export function createContext(t, library, createSocket = (...args) => new WebSocket(...args)) {
  const { ws, setupServer, unhandledOption = 'onUnhandledRequest' } = library
  const printed = { warn: [], error: [] }
  for (const [level, lines] of Object.entries(printed)) {
    t.mock.method(console, level, (...args) => lines.push(format(...args)))
  }

  function listen(options, ...handlers) {
    const server = setupServer(...handlers)
    server.listen(options)
    t.after(() => server.close())
    return server
  }

  function connect(url = ROOM, ...rest) {
    const socket = watch(createSocket(url, ...rest))
    // The `ws` package's close() sets a timer, which a later test's fake clock would fail to clear.
    t.after(() => void (socket.readyState === 1 && (socket.terminate ?? socket.close).call(socket)))
    return socket
  }

  return {
    ...library,
    t,
    printed,
    listen,
    connect,
    on: (path, listener, options) =>
      ws.link(path, options).addEventListener('connection', listener),
    mock: (...handlers) => listen({ [unhandledOption]: 'error' }, ...handlers),
    startReal: (options) => startReal(t, options),
    async open(...args) {
      const socket = connect(...args)
      const first = await socket.events.next()
      if (first !== 'open') throw new Error(`The socket got "${first}" in place of "open".`)
      return socket
    },
  }
}

export const echo =
  (prefix = 'echo') =>
  ({ client }) =>
    client.addEventListener('message', ({ data }) => client.send(`${prefix} ${data}`))

/** Sends a message and gives the next event. */
export function ask(socket, data) {
  socket.send(data)
  return socket.events.next()
}

export async function bytesOf(data) {
  return [...new Uint8Array(await new Blob([data]).arrayBuffer())]
}
