import { defineNetworkFixture } from '@msw/playwright'
import { expect } from '@playwright/test'
import { graphql, http, HttpResponse, ws } from 'msw'
import { BOOK_QUERY, handlers, test as base } from './site.js'

const test = base.extend({
  network: [
    async ({ context }, use) => {
      const network = defineNetworkFixture({ context, handlers })
      await network.enable()
      await use(network)
      await network.disable()
    },
    { auto: true },
  ],
})

test('answers REST and GraphQL, keeps cookies and passes the rest', async ({ ask }) => {
  expect(await ask('/books/7')).toBe('book 7')
  expect(await ask('/echo', { method: 'POST', body: 'sent' })).toBe('sent')
  expect(await ask('/graphql', BOOK_QUERY)).toBe('{"data":{"id":1}}')
  expect([await ask('/passed'), await ask('/unknown')]).toEqual(['real', 'real'])
  await ask('/login')
  expect(await ask('/me')).toBe('ada')
})

test('starts with no cookies, takes overrides and emits events', async ({ network, ask }) => {
  expect(await ask('/me')).toBe('nobody')
  const matched = []
  network.events.on('request:match', ({ request }) => matched.push(new URL(request.url).pathname))
  network.use(http.get('/books/1', () => HttpResponse.error(), { once: true }))
  expect([await ask('/books/1'), await ask('/books/1')]).toEqual(['failed', 'book 1'])
  network.restoreHandlers()
  expect(await ask('/books/1')).toBe('failed')
  network.restoreHandlers()
  network.resetHandlers()
  expect(await ask('/books/1')).toBe('book 1')
  expect(matched).toEqual(Array(4).fill('/books/1'))
})

test('answers a WebSocket', async ({ network, page }) => {
  network.use(
    ws.link('/chat/:room').addEventListener('connection', ({ client, params }) => {
      client.addEventListener('message', ({ data }) => client.send(`${params.room}: ${data}`))
    }),
  )
  await page.goto('/')
  const reply = await page.evaluate(() => {
    const socket = new WebSocket(`ws://${location.host}/chat/books`)
    socket.onopen = () => socket.send('hello')
    return new Promise((resolve) => (socket.onmessage = ({ data }) => resolve(data)))
  })
  expect(reply).toBe('books: hello')
})

test('broadcasts, closes with a code and forgets the client', async ({ network, page }) => {
  const chat = ws.link('wss://chat.test')
  network.use(
    chat.addEventListener('connection', ({ client }) => {
      client.addEventListener('message', ({ data }) => {
        if (data === 'bye') client.close(4000, 'done')
        else chat.broadcast(`${chat.clients.size} got ${data}`)
      })
    }),
  )
  await page.goto('/')
  const events = await page.evaluate(() => {
    const events = []
    const socket = new WebSocket('wss://chat.test')
    socket.onopen = () => socket.send('hello')
    socket.onmessage = ({ data }) => (events.push(data), socket.send('bye'))
    return new Promise((resolve) => {
      socket.onclose = ({ code, reason }) => resolve([...events, code, reason])
    })
  })
  expect(events).toEqual(['1 got hello', 4000, 'done'])
  await expect.poll(() => chat.clients.size, { timeout: 0 }).toBe(0)
})

test('answers a GraphQL subscription', async ({ network, page }) => {
  network.use(
    graphql.link('/graphql').subscription('Ticks', ({ subscription }) => {
      subscription.publish({ data: { tick: 1 } })
    }),
    graphql.link('/graphql').subscription('Other', () => {}),
  )
  await page.goto('/')
  const frame = await page.evaluate(() => {
    const socket = new WebSocket(`ws://${location.host}/graphql`, 'graphql-transport-ws')
    const send = (frame) => socket.send(JSON.stringify(frame))
    socket.onopen = () => send({ type: 'connection_init' })
    return new Promise((resolve) => {
      socket.onmessage = ({ data }) => {
        if (JSON.parse(data).type !== 'connection_ack') return resolve(JSON.parse(data))
        send({ id: '1', type: 'subscribe', payload: { query: 'subscription Ticks { tick }' } })
      }
    })
  })
  expect(frame).toEqual({ id: '1', type: 'next', payload: { data: { tick: 1 } } })
})
