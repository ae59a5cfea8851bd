import { once } from 'node:events'
import { createServer } from 'node:http'
import { buildSchema } from 'graphql'
import { createClient } from 'graphql-ws'
import { useServer } from 'graphql-ws/use/ws'
import { WebSocketServer } from 'ws'
import { deferred } from '../../support/mocking.js'
import { listen } from '../../support/real-server.js'
import { ENDPOINT } from './requests.js'

const toSocketUrl = (url) => url.replace('http', 'ws')

/** A real graphql-ws client, which keeps one socket until the test ends. */
export function connect(t, url = ENDPOINT, options = {}) {
  const client = createClient({
    url: toSocketUrl(url),
    retryAttempts: 0,
    lazyCloseTimeout: 60_000,
    ...options,
  })
  t.after(() => client.dispose())
  return client
}

/** Subscribes, and gives each `data` up to the end. Errors come last, as `{ errors }`. */
export function collect(client, query, variables) {
  const results = []
  return new Promise((resolve) =>
    client.subscribe(
      { query, variables },
      {
        next: ({ data }) => results.push(data),
        error: (errors) => resolve([...results, { errors }]),
        complete: () => resolve(results),
      },
    ),
  )
}

/** A bare socket. `next()` gives the next frame, or the close code. */
export async function openSocket(t, url = ENDPOINT, protocol = 'graphql-transport-ws') {
  const socket = new WebSocket(toSocketUrl(url), protocol)
  t.after(() => socket.close())
  const heard = new ReadableStream({
    start(controller) {
      socket.onmessage = ({ data }) => controller.enqueue(JSON.parse(data))
      socket.onclose = ({ code }) => controller.enqueue(code)
    },
  }).getReader()
  await once(socket, 'open')
  return {
    send: (...frames) => frames.forEach((frame) => socket.send(JSON.stringify(frame))),
    next: async () => (await heard.read()).value,
  }
}

export const publishing =
  (...values) =>
  ({ subscription }) => {
    for (const data of values) subscription.publish({ data })
    subscription.complete()
  }

/** A real graphql-ws server. `count` gives 1 and 2 and completes; `idle` gives 0 and waits. */
export async function startGraphQLServer(t) {
  const seen = { connectionParams: [], completed: deferred() }
  const server = createServer()
  useServer(
    {
      schema: buildSchema('type Query { a: Int } type Subscription { count: Int, idle: Int }'),
      roots: {
        subscription: {
          count: () => ReadableStream.from([{ count: 1 }, { count: 2 }]).values(),
          async *idle() {
            yield { idle: 0 }
            await seen.completed
          },
        },
      },
      onConnect({ connectionParams }) {
        seen.connectionParams.push(connectionParams)
        return connectionParams?.token !== 'bad'
      },
      onSubscribe(context, id) {
        context.extra.socket.on('message', (text) => {
          const frame = JSON.parse(text)
          if (frame.type === 'complete' && frame.id === id) seen.completed.resolve()
        })
      },
    },
    new WebSocketServer({ server }),
    0,
  )
  const real = await listen(server)
  t.after(real.close)
  return { url: `${real.origin}/graphql`, ...seen }
}
