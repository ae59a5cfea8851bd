import { delay, http, HttpResponse, state } from 'standin'
import { FIRST_BOOKS, SHELVES } from './books.js'
import { drawCover } from './cover.js'

const problem = (status, message) => HttpResponse.json({ message }, { status })

/** Each test has its own. In the page it outlasts a reload. */
export const db = state(
  () => ({
    books: new Map(FIRST_BOOKS.map((book, at) => [at + 1, { id: at + 1, ...book }])),
    lastId: FIRST_BOOKS.length,
  }),
  { persist: 'bookshelf' },
)

const allBooks = () => [...db.value.books.values()]

function add(fields) {
  const book = { id: ++db.value.lastId, ...fields }
  db.value.books.set(book.id, book)
  return book
}

function find(id) {
  const book = db.value.books.get(Number(id))
  // A thrown response ends the request from anywhere inside a resolver.
  if (!book) throw problem(404, 'That book is no longer on the shelf.')
  return book
}

// A leading `*` matches any origin: the page's own, and the one that the Node test uses.
export const handlers = [
  http.get('*/api/books', async ({ request }) => {
    const shelf = new URL(request.url).searchParams.get('shelf')
    const found = allBooks().filter((book) => !shelf || book.shelf === shelf)
    await delay()
    return HttpResponse.json(found.reverse())
  }),

  http.post('*/api/books', async ({ request }) => {
    const fields = await request.json()
    const [title, author] = [fields.title?.trim(), fields.author?.trim()]
    if (!title || !author) return problem(422, 'A book needs a title and an author.')
    if (allBooks().some((book) => book.title === title && book.author === author)) {
      return problem(409, `“${title}” is on your shelf already.`)
    }
    return HttpResponse.json(add({ title, author, shelf: 'wanted' }), { status: 201 })
  }),

  http.patch('*/api/books/:id', async ({ params, request }) => {
    const { shelf } = await request.json()
    if (!SHELVES.includes(shelf)) return problem(422, `The shelves are ${SHELVES.join(', ')}.`)
    return HttpResponse.json(Object.assign(find(params.id), { shelf }))
  }),

  http.delete('*/api/books/:id', ({ params }) => {
    db.value.books.delete(find(params.id).id)
    return new HttpResponse(null, { status: 204 })
  }),

  http.get('*/api/books/:id/cover', ({ params }) =>
    HttpResponse.xml(drawCover(find(params.id)), {
      headers: { 'content-type': 'image/svg+xml' },
    }),
  ),
]

/** Overrides, by name. They are the panel's scenarios, and the Node test picks from them too. */
export const scenarios = {
  // It returns nothing, so the usual handler answers after it.
  slow: http.all('*/api/*', () => delay(1500)),
  failing: http.all('*/api/*', () => problem(503, 'The library is closed for repairs.')),
  offline: http.all('*/api/*', () => HttpResponse.error()),
}
