import AbortController from 'abort-controller'
import crossFetch, { Headers, Request, Response } from 'cross-fetch'
import FormData from 'form-data'
import { rest } from 'msw'
import { setupServer } from 'msw/node'
import { afterAll, beforeAll, expect, test, vi } from 'vitest'

const globals = { AbortController, FormData, Headers, Request, Response, fetch: crossFetch }
for (const [name, value] of Object.entries(globals)) vi.stubGlobal(name, value)

const server = setupServer(
  rest.get('https://api.test/books', (req, res, ctx) =>
    res(ctx.json({ page: req.url.searchParams.get('page') })),
  ),
  rest.post('https://api.test/books', async (req, res, ctx) =>
    res(ctx.status(201), ctx.json(await req.json())),
  ),
  rest.get('https://api.test/slow', (_req, res, ctx) => res(ctx.delay('infinite'))),
)
beforeAll(() => server.listen({ onUnhandledRequest: 'error' }))
afterAll(() => server.close())

test('reads a query', async () => {
  expect(await (await fetch('https://api.test/books?page=2')).json()).toEqual({ page: '2' })
})

test('sends a body', async () => {
  const response = await fetch('https://api.test/books', { method: 'POST', body: '{"id":1}' })
  expect([response.status, await response.json()]).toEqual([201, { id: 1 }])
})

test('aborts', async () => {
  const controller = new AbortController()
  const sending = crossFetch('https://api.test/slow', { signal: controller.signal as AbortSignal })
  controller.abort()
  await expect(sending).rejects.toMatchObject({ name: 'AbortError' })
})
