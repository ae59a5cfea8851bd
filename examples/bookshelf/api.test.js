import assert from 'node:assert/strict'
import { after, afterEach, before, test } from 'node:test'
import { setupServer } from 'standin/node'
import { createApi } from './app/api.js'
import { db, handlers, scenarios } from './mocks/handlers.js'

const api = createApi('https://bookshelf.test')
const server = setupServer(...handlers)
const titlesOn = async (shelf) => (await api.list(shelf)).map((book) => book.title)

before(() => server.listen({ onUnhandledRequest: 'error' }))
afterEach(() => server.reset())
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
  server.use(scenarios.failing)
  await assert.rejects(api.list(), /closed for repairs/)
  server.use(scenarios.offline)
  await assert.rejects(api.list(), /cannot be reached/)
})

test('a book is removed only once the server has the request', async () => {
  const gate = server.hold('DELETE /api/books/:id')
  const removing = api.remove(1)
  const call = await gate.next()
  assert.equal(db.value.books.has(1), true)
  await Promise.all([call.release(), removing])
  assert.equal(db.value.books.has(1), false)
})
