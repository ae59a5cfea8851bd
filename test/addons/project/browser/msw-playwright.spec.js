import { defineNetworkFixture } from '@msw/playwright'
import { expect } from '@playwright/test'
import { http, HttpResponse, ws } from 'msw'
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
