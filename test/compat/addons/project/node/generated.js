import assert from 'node:assert/strict'
import { describe, test } from 'node:test'
import { HttpResponse } from 'msw'
import { importTypeScript } from './import-typescript.js'
import { ask, listen, post } from './listen.js'

const EMMA = { id: '1', title: 'Emma' }

function assertIsBook(book) {
  assert.deepEqual([typeof book.id, typeof book.title], ['string', 'string'])
}

describe('Orval', async () => {
  const client = await importTypeScript('generated/orval/library.ts')
  const mocks = await importTypeScript('generated/orval/library.msw.ts')

  test('its mocks answer its client', async (t) => {
    listen(t, mocks.getLibraryMock())
    assertIsBook((await client.listBooks({ author: 'Austen' })).data[0])
    assert.equal((await client.addBook(EMMA)).status, 201)
    assert.equal((await client.removeBook('1')).status, 204)
  })

  test('an override gets the params, and takes once', async (t) => {
    const override = ({ params }) => ({ id: params.bookId, title: 'Once' })
    listen(t, [
      mocks.getGetBookMockHandler(override, { once: true }),
      mocks.getGetBookMockHandler(EMMA),
    ])
    assert.deepEqual((await client.getBook('7')).data, { id: '7', title: 'Once' })
    assert.deepEqual((await client.getBook('7')).data, EMMA)
  })
})

describe('msw-auto-mock', () => {
  test('its server goes through the responses of each operation', async (t) => {
    const { server } = await importTypeScript('generated/auto-mock/node.ts')
    t.after(() => server.close())
    server.listen({ onUnhandledRequest: 'error' })
    assertIsBook((await ask('/books'))[1][0])
    assert.deepEqual([(await ask('/books/1'))[0], (await ask('/books/1'))[0]], [200, 404])
    assert.deepEqual(await ask('/books/1', { method: 'DELETE' }), [204, ''])
  })

  test('its React Native server answers', async (t) => {
    const { server } = await importTypeScript('generated/auto-mock/native.ts')
    t.after(() => server.close())
    server.listen({ onUnhandledRequest: 'error' })
    assertIsBook((await ask('/books', post(EMMA)))[1])
  })
})

describe('Hey API', async () => {
  const { createMswHandlers } = await importTypeScript('generated/hey-api/msw.gen.ts')

  test('its handlers answer with a body, by a resolver or with 501', async (t) => {
    const addBook = async ({ request }) => HttpResponse.json(await request.json(), { status: 201 })
    listen(t, createMswHandlers().all({ pick: { getBook: { body: EMMA }, addBook } }))
    assert.deepEqual(await ask('/books/1'), [200, EMMA])
    assert.deepEqual(await ask('/books', post(EMMA)), [201, EMMA])
    assert.equal((await ask('/books'))[0], 501)
  })

  test('its own options travel with those of the handler', async (t) => {
    const { pick } = createMswHandlers({
      baseUrl: 'https://library.test',
      responseFallback: 'passthrough',
    })
    listen(t, [
      pick.listBooks({ body: [EMMA] }, { once: true }),
      pick.listBooks(),
      pick.listBooks({ body: [] }),
    ])
    assert.deepEqual(
      [await ask('/books'), await ask('/books')],
      [
        [200, [EMMA]],
        [200, []],
      ],
    )
  })
})
