import { delay, http, HttpResponse } from 'standin'
import { FIRST_BOOKS, SHELVES } from './books.js'
import { drawCover } from './cover.js'

const problem = (status, message) => HttpResponse.json({ message }, { status })

/** The app's whole back end. Each call starts from the same books, so tests share nothing. */
export function createHandlers() {
  const books = new Map()
  let lastId = 0

  function add(fields) {
    const book = { id: ++lastId, ...fields }
    books.set(book.id, book)
    return book
  }

  function find(id) {
    const book = books.get(Number(id))
    // A thrown response ends the request from anywhere inside a resolver.
    if (!book) throw problem(404, 'That book is no longer on the shelf.')
    return book
  }

  for (const book of FIRST_BOOKS) add(book)

  // A leading `*` matches any origin: the page's own, and the one that the Node test uses.
  return [
    http.get('*/api/books', async ({ request }) => {
      const shelf = new URL(request.url).searchParams.get('shelf')
      const found = [...books.values()].filter((book) => !shelf || book.shelf === shelf)
      await delay()
      return HttpResponse.json(found.reverse())
    }),

    http.post('*/api/books', async ({ request }) => {
      const fields = await request.json()
      const [title, author] = [fields.title?.trim(), fields.author?.trim()]
      if (!title || !author) return problem(422, 'A book needs a title and an author.')
      if ([...books.values()].some((book) => book.title === title && book.author === author)) {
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
      books.delete(find(params.id).id)
      return new HttpResponse(null, { status: 204 })
    }),

    http.get('*/api/books/:id/cover', ({ params }) =>
      HttpResponse.xml(drawCover(find(params.id)), {
        headers: { 'content-type': 'image/svg+xml' },
      }),
    ),
  ]
}

/** Overrides, by name. They are the panel's scenarios, and the Node test picks from them too. */
export const troubles = {
  // It returns nothing, so the usual handler answers after it.
  slow: http.all('*/api/*', () => delay(1500)),
  failing: http.all('*/api/*', () => problem(503, 'The library is closed for repairs.')),
  offline: http.all('*/api/*', () => HttpResponse.error()),
}
