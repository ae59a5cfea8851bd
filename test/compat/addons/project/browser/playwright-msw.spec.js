import { expect } from '@playwright/test'
import { http, HttpResponse } from 'msw'
import { createWorkerFixture } from 'playwright-msw'
import { BOOK_QUERY, handlers, test as base } from './site.js'

const test = base.extend({ worker: createWorkerFixture(handlers) })

test('answers REST and GraphQL, keeps cookies and passes the rest', async ({ ask }) => {
  expect(await ask('/books/7')).toBe('book 7')
  expect(await ask('/echo', { method: 'POST', body: 'sent' })).toBe('sent')
  expect(await ask('/graphql', BOOK_QUERY)).toBe('{"data":{"id":1}}')
  // Not `passthrough()`, which this add-on leaves hanging on msw too.
  expect(await ask('/unknown')).toBe('real')
  await ask('/login')
  expect(await ask('/me')).toBe('ada')
})

test('takes overrides', async ({ worker, ask }) => {
  await worker.use(http.get('/books/:id', () => HttpResponse.text('override')))
  expect(await ask('/books/1')).toBe('override')
  await worker.resetHandlers()
  expect(await ask('/books/1')).toBe('book 1')
})
