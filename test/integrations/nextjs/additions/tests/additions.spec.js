import { existsSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { test as base, expect } from '@playwright/test'
import { http, HttpResponse } from 'standin'
import { createNetworkFixture } from 'standin/playwright'
import { handlers } from '../mocks/handlers'

const test = base.extend({
  network: createNetworkFixture(handlers, { onUnhandledRequest: 'error' }),
})

// Each answers only once the server is rendering for the other too.
for (const [title, other] of [
  ['left', 'right'],
  ['right', 'left'],
]) {
  test(`two renders at once: ${title}`, async ({ page, network }, { project }) => {
    network.use(
      http.get('https://api.test/books', async () => {
        writeFileSync(join(project.outputDir, title), '')
        await expect
          .poll(() => existsSync(join(project.outputDir, other)), { timeout: 0 })
          .toBe(true)
        return HttpResponse.json([title])
      }),
    )
    await page.goto('/')
    await expect(page.getByRole('listitem')).toHaveText(title)
  })
}

test('a server action, and the page that it redirects to', async ({ page, network }) => {
  network.use(http.post('https://api.test/orders', () => HttpResponse.json({})))
  await page.goto('/actions', { waitUntil: 'networkidle' })
  await page.getByRole('button').click()
  await expect(page.getByRole('listitem')).toHaveText(['Emma', 'Dracula'])
  expect(await network.requests('POST https://api.test/orders')[0].request.text()).toBe('one book')
})

test('a client component that imports the entries, under the test’s override', async ({
  page,
  network,
}) => {
  network.use(http.get('https://api.test/two', () => HttpResponse.text('test')))
  await page.goto('/lazy')
  await expect(page.getByRole('heading')).toHaveText('app test')
})

test('middleware on the edge runtime, by standin/native and by the test', async ({
  page,
  network,
}) => {
  network.use(http.get('https://edge.test/other', () => HttpResponse.text('test')))
  const ask = async (name) => (await page.goto(`/edge?ask=${name}`)).text()
  expect([await ask('own'), await ask('other')]).toEqual([
    'edge-runtime: own',
    'edge-runtime: test',
  ])
})

test('the Pages Router: getServerSideProps, a link and an API route', async ({ page, network }) => {
  network.use(
    http.get('https://api.test/shelves/:name', ({ params }) => HttpResponse.text(params.name)),
  )
  await page.goto('/shelf/first')
  await expect(page.getByRole('heading')).toHaveText('first')
  await page.getByRole('link').click()
  await expect(page.getByRole('heading')).toHaveText('second')
  const answer = await page.request.post('/api/shelf', { data: { name: 'third' } })
  expect(await answer.text()).toBe('third')
})
