import { test as base, expect } from '@playwright/test'
import { http, HttpResponse } from 'standin'
import { createNetworkFixture } from 'standin/playwright'

const test = base.extend({ network: createNetworkFixture([], { onUnhandledRequest: 'error' }) })

// These run side by side, against one server.
for (const title of ['Ivanhoe', 'Middlemarch']) {
  test(`gets ${title} on the server and in the page`, async ({ page, network }) => {
    network.use(
      http.get('https://api.test/books', () => HttpResponse.json([title])),
      http.get('https://api.test/user', () => HttpResponse.json({ name: title })),
    )
    await page.goto('/')
    await expect(page.getByRole('listitem')).toHaveText(title)
    await expect(page.getByRole('heading')).toHaveText(`Hello ${title}`)
    expect(network.requests('https://api.test/books').length).toBeGreaterThan(0)
  })
}

test('gets the dev server’s answers where it has none', async ({ page }) => {
  await page.goto('/')
  await expect(page.getByRole('listitem')).toHaveText('Emma')
  await expect(page.getByRole('heading')).toHaveText('Hello Ada')
})
