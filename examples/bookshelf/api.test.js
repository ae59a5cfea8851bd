import assert from 'node:assert/strict'
import { after, before, beforeEach, test } from 'node:test'
import { setupServer } from 'standin/node'
import { createApi } from './app/api.js'
import { createHandlers, troubles } from './mocks/handlers.js'

const api = createApi('https://bookshelf.test')
const server = setupServer()
const titlesOn = async (shelf) => (await api.list(shelf)).map((book) => book.title)

before(() => server.listen({ onUnhandledRequest: 'error' }))
beforeEach(() => server.resetHandlers(...createHandlers()))
after(() => server.close())

test('lists one shelf, newest first', async () => {
  assert.deepEqual(await titlesOn('reading'), ['Kokoro', 'Frankenstein'])
})

test('adds, moves and removes a book', async () => {
  const { id } = await api.add({ title: 'Emma', author: 'Jane Austen' })
  await api.move(id, 'reading')
  assert.deepEqual(await titlesOn('reading'), ['Emma', 'Kokoro', 'Frankenstein'])
  await api.remove(id)
  await assert.rejects(api.remove(id), /no longer on the shelf/)
})

test('says why a book was refused', async () => {
  await assert.rejects(api.add({ title: ' ', author: 'Jane Austen' }), /needs a title/)
  await assert.rejects(api.add({ title: 'Persuasion', author: 'Jane Austen' }), /already/)
})

test('a cover shows the title as text', async () => {
  const { id } = await api.add({ title: '<b> & co', author: 'Anonymous' })
  const response = await fetch(api.coverUrl(id))
  assert.equal(response.headers.get('content-type'), 'image/svg+xml')
  assert.match(await response.text(), />&#60;b&#62; &#38; co</)
})

test('tells a failing server from an unreachable one', async () => {
  server.use(troubles.failing)
  await assert.rejects(api.list(), /closed for repairs/)
  server.use(troubles.offline)
  await assert.rejects(api.list(), /cannot be reached/)
})
