import assert from 'node:assert/strict'
import { readFileSync } from 'node:fs'
import { test } from 'node:test'
import { Collection } from '@msw/data'
import { fromOpenApi } from '@msw/source/open-api'
import { fromTraffic } from '@msw/source/traffic'
import { createTRPCClient, httpLink } from '@trpc/client'
import { TRPCError } from '@trpc/server'
import { http, HttpResponse } from 'msw'
import { createTRPCMsw, httpLink as mockedLink } from 'msw-trpc'
import { z } from 'zod'
import { importTypeScript } from './import-typescript.js'
import { ask, listen, post } from './listen.js'

const EMMA = { id: '1', title: 'Emma' }

test('openapi-msw', async (t) => {
  listen(t, (await importTypeScript('typed/openapi-msw.ts')).handlers)
  assert.deepEqual(await ask('/books?author=Austen'), [200, [{ id: '1', title: 'By Austen' }]])
  assert.deepEqual(await ask('/books', post(EMMA)), [201, EMMA])
  assert.deepEqual(await ask('/books/1'), [200, EMMA])
  assert.deepEqual(await ask('/books/2'), [404, 'No such book'])
  assert.deepEqual(await ask('/books/1', { method: 'DELETE' }), [204, ''])
})

test('msw-trpc', async (t) => {
  const server = listen(t, (await importTypeScript('typed/msw-trpc.ts')).handlers)
  const link = { url: 'https://library.test/trpc' }
  const { books } = createTRPCClient({ links: [httpLink(link)] })
  assert.equal(await books.title.query(7), 'Book 7')
  assert.deepEqual(await books.add.mutate({ title: 'Emma' }), { stored: 'Emma' })

  const refuse = () => Promise.reject(new TRPCError({ code: 'NOT_FOUND', message: 'No such book' }))
  server.use(createTRPCMsw({ links: [mockedLink(link)] }).books.title.query(refuse))
  await assert.rejects(books.title.query(7), { message: 'No such book' })
})

test('@msw/source, from OpenAPI', async (t) => {
  listen(t, await fromOpenApi(readFileSync(new URL('../library.yaml', import.meta.url), 'utf8')))
  assert.deepEqual(await ask('/books/1'), [200, EMMA])
  assert.deepEqual(await ask('/books/1?response=404'), [404, 'No such book'])
})

test('@msw/source, from recorded traffic', async (t) => {
  const entries = ['first', 'second'].map((text) => ({
    time: 0,
    request: { method: 'GET', url: 'https://library.test/news?page=1', headers: [] },
    response: {
      status: 200,
      statusText: 'OK',
      headers: [],
      cookies: [],
      content: { mimeType: 'text/plain', text },
    },
  }))
  listen(t, fromTraffic({ log: { entries } }))
  const next = async () => (await ask('/news?page=1'))[1]
  assert.deepEqual([await next(), await next(), await next()], ['first', 'second', 'second'])
})

test('@msw/data', async (t) => {
  const books = new Collection({ schema: z.object({ id: z.string(), title: z.string() }) })
  listen(t, [
    http.post('*/books', async ({ request }) =>
      HttpResponse.json(await books.create(await request.json())),
    ),
    http.get('*/books/:id', ({ params }) =>
      HttpResponse.json(books.findFirst((query) => query.where({ id: params.id }))),
    ),
  ])
  await ask('/books', post(EMMA))
  assert.deepEqual(await ask('/books/1'), [200, EMMA])
})
