import assert from 'node:assert/strict'
import { after, before, describe, test } from 'node:test'
import { launchChromium } from '../../support/browsers.js'
import { example } from '../../support/example.js'
import { buildAndServe, develop, LOOPBACK_ONLY, openPreview } from './storybook.js'

const project = example('examples/storybook')

let browser
before(async () => (browser = await launchChromium({ args: LOOPBACK_ONLY })))
after(() => browser.close())

const TEXTS = {
  full: 'Ada has Emma, Ulysses.',
  empty: 'Ada has no books.',
  down: 'The library answered 503.',
  loading: 'Loading…',
  controlled: 'Ada has Beloved.',
  borrowing: 'Borrowed.',
}

test('the example type-checks against Storybook’s types', () => {
  assert.deepEqual(project.run('typescript/bin/tsc'), { status: 0, output: '' })
})

for (const [title, start] of [
  ['in development', develop],
  ['in a static build under a sub-path', buildAndServe],
]) {
  describe(title, () => {
    let site
    before(async () => (site = await start(project)))
    after(() => site.close())

    async function open(t, name) {
      const preview = await openPreview(t, browser, site, `shelf--${name}`)
      await preview.shows(TEXTS[name])
      await preview.finished()
      return preview
    }

    test('the sidebar moves between stories, which the worker mocks', async (t) => {
      const { page } = await open(t, 'full')
      await page.goto(`${site.url}?path=/story/shelf--down`)
      const canvas = page.frameLocator('#storybook-preview-iframe')
      await canvas.getByText(TEXTS.down).waitFor()
      await page.getByText('Empty', { exact: true }).first().click()
      await canvas.getByText(TEXTS.empty).waitFor()
      assert.equal(
        await canvas.locator('body').evaluate(() => navigator.serviceWorker.controller.scriptURL),
        `${site.url}mockServiceWorker.js`,
      )
    })

    test('each story has its own mocks over the preview’s, and play gets the mock', async (t) => {
      const preview = await open(t, 'full')
      for (const name of ['down', 'empty', 'borrowing', 'full']) {
        assert.equal(await preview.select(`shelf--${name}`), 'success')
        await preview.shows(TEXTS[name])
      }
      assert.deepEqual(preview.complaints, [])
    })

    test('a pending request ends with its story, and holds the next one up no longer', async (t) => {
      const preview = await open(t, 'loading')
      const { page } = preview
      await page.waitForFunction(() => {
        const { mocks } = __STORYBOOK_PREVIEW__.currentRender.story.parameters
        return mocks[0].isUsed
      })
      const failed = page.waitForEvent('requestfailed', (it) => it.url().endsWith('/books'))
      await preview.select('shelf--full')
      await failed
      await preview.shows(TEXTS.full)
    })

    test('a control changes the answer', async (t) => {
      const preview = await open(t, 'controlled')
      await preview.setArgs('shelf--controlled', { title: 'Walden' })
      await preview.shows('Ada has Walden.')
    })

    test('on a docs page each story has its own mocks', async (t) => {
      const preview = await openPreview(t, browser, site, 'shelf--docs')
      await preview.shows(TEXTS.full)
      for (const name of ['empty', 'down', 'loading', 'controlled', 'borrowing']) {
        await preview.page.locator(`#iframe--shelf--${name}`).scrollIntoViewIfNeeded()
        await preview.frameOf(`shelf--${name}`).getByText(TEXTS[name]).waitFor()
      }
      assert.equal(await preview.page.locator('#iframe--shelf--full').count(), 0)
      assert.deepEqual(preview.complaints, [])
    })
  })
}
