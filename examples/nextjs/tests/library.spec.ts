import { test as base, expect } from '@playwright/test'
import { http, HttpResponse } from 'standin'
import { createNetworkFixture, type ContextMock } from 'standin/playwright'
import { handlers } from '../mocks/handlers'

const test = base.extend<{ network: ContextMock }>({
  network: createNetworkFixture(handlers, { onUnhandledRequest: 'error' }),
})

test('mocks the server component and the client component', async ({ page, network }) => {
  await page.goto('/')
  await expect(page.getByRole('listitem')).toHaveText(['Emma', 'Dracula'])
  await expect(page.getByRole('heading')).toHaveText('Hello reader')
  expect(network.requests('https://api.test/books')).toHaveLength(1)
})

test('shows an outage upstream', async ({ page, network }) => {
  network.use(http.get('https://api.test/books', () => new HttpResponse(null, { status: 503 })))
  await page.goto('/')
  await expect(page.getByRole('listitem')).toHaveText('The library is closed.')
})

// These run side by side, against one server.
for (const title of ['Ivanhoe', 'Middlemarch']) {
  test(`gets ${title} in the page and from the route handler`, async ({ page, network }) => {
    network.use(http.get('https://api.test/books', () => HttpResponse.json([title])))
    await page.goto('/')
    await expect(page.getByRole('listitem')).toHaveText(title)
    expect(await (await page.request.get('/api/books')).json()).toEqual([title])
  })
}
