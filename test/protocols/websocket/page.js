// The globals that the steps in page-cases.js use.
import { setupWorker } from '../../../dist/browser.mjs'
import { ws } from '../../../dist/index.mjs'

function connect(...args) {
  const socket = new WebSocket(...args)
  const events = new ReadableStream({
    start(queue) {
      socket.onopen = socket.onerror = ({ type }) => queue.enqueue(type)
      socket.onmessage = ({ data }) => queue.enqueue(data)
      socket.onclose = ({ code }) => queue.enqueue(`close ${code}`)
    },
  }).getReader()
  const next = async () => (await events.read()).value
  return Object.assign(socket, { next, ask: (data) => (socket.send(data), next()) })
}

const printed = []
for (const method of ['log', 'info', 'warn', 'error', 'groupCollapsed']) {
  console[method] = (...args) => printed.push([method, ...args].join(' '))
}

Object.assign(window, {
  printed,
  ws,
  setupWorker,
  connect,
  on: (path, listener) => ws.link(path).addEventListener('connection', listener),
  echo: ({ client }) => client.addEventListener('message', ({ data }) => client.send(data)),
})
