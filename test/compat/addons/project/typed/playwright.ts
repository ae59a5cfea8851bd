// Only type-checked. The specs in ../browser run the same calls.
import { defineNetworkFixture } from '@msw/playwright'
import { fromOpenApi } from '@msw/source/open-api'
import type { BrowserContext, Page } from '@playwright/test'
import { http, HttpResponse } from 'msw'
import { setupServer } from 'msw/node'
import { createWorker } from 'playwright-msw'

export async function setUp(context: BrowserContext, page: Page): Promise<void> {
  const handlers = [http.get('/books', () => HttpResponse.json([])), ...(await fromOpenApi(''))]
  setupServer(...handlers)

  const network = defineNetworkFixture({ context, handlers, onUnhandledRequest: 'error' })
  network.use(...handlers)
  network.events.on('request:start', ({ request }) => request.url satisfies string)
  // @ts-expect-error There is no such event.
  network.events.on('request:begin', () => {})
  // @ts-expect-error It takes handlers.
  network.use('/books')

  const worker = await createWorker(page, handlers)
  await worker.use(...handlers)
}
