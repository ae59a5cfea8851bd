import { expect } from '@playwright/test'
import { http, HttpResponse, sse } from 'standin'
import { test } from './fixtures.js'

test('lists the books', async ({ page }) => {
  await page.goto('/')
  await expect(page.getByRole('listitem')).toHaveText(['Emma', 'Dracula'])
})

test('shows an outage, also after a reload', async ({ page, network }) => {
  network.use(http.get('/api/books', () => new HttpResponse(null, { status: 503 })))
  for (const load of [() => page.goto('/'), () => page.reload()]) {
    await load()
    await expect(page.getByRole('listitem')).toHaveText('The library is closed.')
  }
  expect(network.requests('GET /api/books')).toHaveLength(2)
})

test('shows news as it comes', async ({ page, network }) => {
  let announce = (_news: string) => {}
  network.use(
    sse('/api/news', ({ client }) => {
      announce = (data) => client.send({ data })
      announce('Open until six.')
    }),
  )
  await page.goto('/')
  await expect(page.getByRole('status')).toHaveText('Open until six.')
  announce('Closing soon.')
  await expect(page.getByRole('status')).toHaveText('Closing soon.')
})
