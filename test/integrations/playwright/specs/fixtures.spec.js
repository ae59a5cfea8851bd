// The tests whose names begin with "fails" are meant to.
import { test as base, expect } from '@playwright/test'
import { delay, graphql, http, HttpResponse, sse } from 'standin'
import { createNetworkFixture, createWorkerFixture } from 'standin/playwright'

const handlers = [
  http.get('/api/books', () => HttpResponse.json(['Emma'])),
  sse('/api/news', ({ client }) => client.send({ data: 'No news.' })),
]
const ask = (page, ...call) =>
  page.evaluate((args) => fetch(...args).then((it) => it.text(), String), call)

const test = base.extend({
  network: createNetworkFixture(handlers, { onUnhandledRequest: 'error' }),
})

test('an override', async ({ page, network }) => {
  network.use(http.get('/api/books', () => HttpResponse.json(['Ivanhoe'])))
  await page.goto('/')
  await expect(page.getByRole('listitem')).toHaveText('Ivanhoe')
})

test('is gone in the next test, which need not name the fixture', async ({ page }) => {
  await page.goto('/')
  await expect(page.getByRole('listitem')).toHaveText('Emma')
})

for (const closes of [true, false]) {
  test(`a delayed mock is pending at the end, with the page ${closes ? 'closed' : 'open'}`, async ({
    page,
    network,
  }) => {
    const arrived = Promise.withResolvers()
    network.use(http.get('/api/books', () => (arrived.resolve(), delay('infinite'))))
    await page.goto('/', { waitUntil: 'commit' })
    await arrived.promise
    if (closes) await page.close()
  })
}

test('fails an assertion', async ({ page }) => {
  await page.goto('/')
  await expect(page.getByRole('status')).toHaveText('No news.')
  expect(await ask(page, '/api/books', { headers: { authorization: 'Bearer hush-hush' } })).toBe('')
})

test('fails for a miss that the app swallowed, even after reset()', async ({ page, network }) => {
  await page.goto('/')
  await ask(page, '/api/boks')
  network.reset()
})

const withWorker = base.extend({ worker: createWorkerFixture(handlers) })

withWorker('playwright-msw’s fixture', async ({ page, worker }) => {
  await worker.use(graphql.query('Book', () => HttpResponse.json({ data: { id: 1 } })))
  await page.goto('/')
  await expect(page.getByRole('listitem')).toHaveText('Emma')
  expect(await ask(page, '/graphql?query=query Book { id }')).toBe('{"data":{"id":1}}')
  await worker.resetHandlers()
  expect(await ask(page, '/graphql?query=query Book { id }')).toBe('')
})

const sharing = test.extend({
  keptContext: [async ({ browser }, use) => use(await browser.newContext()), { scope: 'worker' }],
  context: ({ keptContext }, use) => use(keptContext),
})

for (const turn of ['first', 'second']) {
  sharing(`a context that tests share, in the ${turn}`, async ({ context, network, baseURL }) => {
    network.use(http.get('/api/books', () => HttpResponse.json([turn])))
    const page = await context.newPage()
    await page.goto(baseURL)
    await expect(page.getByRole('listitem')).toHaveText(turn)
    await expect(page.getByRole('status')).toHaveText('No news.')
    await page.close()
  })
}
