import { test as base } from '@playwright/test'
import { http, HttpResponse, sse } from 'standin'
import { createNetworkFixture, type ContextMock } from 'standin/playwright'

const handlers = [
  http.get('/api/books', () => HttpResponse.json(['Emma', 'Dracula'])),
  sse('/api/news', ({ client }) => client.send({ data: 'No news.' })),
]

export const test = base.extend<{ network: ContextMock }>({
  network: createNetworkFixture(handlers, { onUnhandledRequest: 'error' }),
})
