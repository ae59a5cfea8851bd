// Only msw brings this package to the project.
import { Headers } from 'headers-polyfill'
import { http, HttpResponse } from 'msw'
import { expect, test } from 'vitest'
import { server } from './mocks/setup'

const url = new URL('/api/books/1', location.href)

test('fetches a book', async () => {
  expect(await (await fetch(url)).json()).toEqual({ id: '1' })
})

test('overrides a handler', async () => {
  const headers = [...new Headers({ 'Retry-After': '5' })]
  server.use(http.get('/api/books/:id', () => new HttpResponse(null, { status: 503, headers })))
  const response = await fetch(url)
  expect([response.status, response.headers.get('retry-after')]).toEqual([503, '5'])
})
