import { test as base, expect } from '@playwright/test'
import { buildSync } from 'esbuild'
import { http, HttpResponse, state } from 'standin'
import { createNetworkFixture } from 'standin/playwright'
import { CASES, handlers, prove } from './cases.js'

const entryPoints = [`${import.meta.dirname}/main.jsx`]
const [{ text: code }] = buildSync({
  entryPoints,
  bundle: true,
  jsx: 'automatic',
  minify: true,
  write: false,
}).outputFiles

const test = base.extend({
  network: createNetworkFixture(handlers),
  async open({ page }, use) {
    await page.route('https://app.test/', (route) =>
      route.fulfill({ contentType: 'text/html', body: '<body>' }),
    )
    await page.goto('https://app.test/')
    await page.addScriptTag({ content: code })
    await use(async (name, isFixed) => {
      await page.evaluate((args) => window.show(...args), [name, isFixed])
      return {
        type: (text) => page.locator('input').pressSequentially(text),
        click: () => page.locator('button').dispatchEvent('click'),
        read: () => page.locator('output').textContent(),
      }
    })
  },
})

for (const name of Object.keys(CASES)) {
  test(`${name}: the bug is found, and its fixed twin passes`, ({ network, open }) =>
    prove(network, name, open))
}

test('a test may wait for the page in place of idle()', async ({ page, network, open }) => {
  const exploration = await network.explore(
    async () => {
      await open('Spinner', true)
      await expect(page.locator('output')).toHaveText(/found me|failed/)
    },
    { faults: [500] },
  )
  expect(exploration).toEqual({ runs: 2, complete: true })
})

test('the page has its answer when release() resolves, though another is held', async ({
  network,
  open,
}) => {
  const gate = network.hold('GET /search')
  const { type, read } = await open('Search', false)
  await type('ab')
  const [first, second] = [await gate.next(), await gate.next()]
  await second.respond(HttpResponse.json('by hand'))
  expect(await read()).toBe('by hand')
  await first.release()
  expect(await read()).toBe('found a')
})

test('toHaveReceived() waits', async ({ page, network, open }) => {
  await open('Search', true)
  await expect(network).not.toHaveReceived('GET /search')
  const received = expect(network).toHaveReceived('GET /search', { query: { q: 'ab' }, times: 1 })
  await Promise.all([received, page.locator('input').pressSequentially('ab')])
  const never = expect(network).toHaveReceived('GET /search', { query: { q: 'x' }, timeout: 50 })
  await expect(never).rejects.toThrow(/The closest request/)
})

test.describe('state', () => {
  const db = state(() => [])
  test.beforeAll(() => void db.value.push('first'))

  for (const name of ['a', 'b']) {
    test(`test ${name} starts with a copy of what beforeAll made`, async ({ network, open }) => {
      network.use(
        http.get(
          '*/search',
          async () => (await Promise.resolve(), HttpResponse.json(db.value.join())),
        ),
      )
      db.value.push(name)
      const { read } = await open('Spinner', true)
      await network.idle()
      expect(await read()).toBe(`first,${name}`)
    })
  }
})
