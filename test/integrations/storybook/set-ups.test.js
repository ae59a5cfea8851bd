import assert from 'node:assert/strict'
import { globSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { after, before, describe, test } from 'node:test'
import { launchChromium } from '../../support/browsers.js'
import { example } from '../../support/example.js'
import { buildAndServe, LOOPBACK_ONLY, openPreview } from './storybook.js'

const project = example('test/integrations/storybook/project')

let browser
before(async () => (browser = await launchChromium({ args: LOOPBACK_ONLY })))
after(() => browser.close())

test('the only msw in the project is standin', () => {
  const names = globSync('**/node_modules/msw/package.json', { cwd: project.folder }).map(
    (path) => JSON.parse(readFileSync(join(project.folder, path))).name,
  )
  assert.deepEqual(names, ['standin'])
})

const BY_PARAMETERS = {
  'parameters--list': 'from a list',
  'parameters--group': 'from a group',
  'parameters--inherited': 'from the preview',
}

// The add-on looks for the worker at the root of the site.
for (const [title, configDir, path, stories] of [
  ['msw-storybook-addon 3 on the alias', 'addon-3', '/', { 'hooks--before-each': 'from a hook' }],
  ['msw-storybook-addon 2 on the alias', 'addon-2', '/'],
  ['a set-up for msw-storybook-addon 2, with standin’s import', 'switched', undefined],
]) {
  test(title, async (t) => {
    const site = await buildAndServe(project, { configDir, path })
    t.after(site.close)
    const preview = await openPreview(t, browser, site, 'parameters--inherited')
    await preview.shows('from the preview')
    await preview.finished()
    for (const [id, text] of Object.entries({ ...stories, ...BY_PARAMETERS })) {
      assert.equal(await preview.select(id), 'success')
      await preview.shows(text)
    }
    assert.deepEqual(preview.complaints, [])
  })
}

describe('with CSF factories, and no call of initialize()', () => {
  let site
  before(async () => (site = await buildAndServe(project, { configDir: 'factories' })))
  after(() => site.close())

  test('the failure of a pending request does not count against the next story', async (t) => {
    const preview = await openPreview(t, browser, site, 'story--careless')
    await preview.shows('pending')
    await preview.finished()
    assert.equal(await preview.select('story--next'), 'success')
  })

  test('only an arg that the mocks have read remounts a story, and never during play', async (t) => {
    const { page, setArgs, shows, finished } = await openPreview(
      t,
      browser,
      site,
      'story--toggling',
    )
    const played = () => page.waitForFunction(() => globalThis.hasPlayed)
    await played()
    await finished()
    await shows('on')
    await setArgs('story--toggling', { label: 'b' })
    assert.equal(await page.evaluate(() => mounts.size), 1)

    await page.evaluate(() => (globalThis.hasPlayed = false))
    await setArgs('story--toggling', { isOn: false })
    await played()
    assert.equal(await page.evaluate(() => mounts.size), 2)
  })

  test('a mocked cookie does not outlive its page', async (t) => {
    const { page, finished } = await openPreview(t, browser, site, 'story--logging-in')
    const ask = (path) => page.evaluate((it) => fetch(it).then((answer) => answer.text()), path)
    await finished()
    await ask('/login')
    assert.equal(await ask('/me'), 'hello ada')
    await page.reload()
    await finished()
    assert.equal(await ask('/me'), 'hello stranger')
  })

  test('a mistake in the parameters is shown in the story', async (t) => {
    const { page } = await openPreview(t, browser, site, 'story--mistaken')
    await page.getByText('has no option "handler". Did you mean "handlers"?').first().waitFor()
  })

  test('a frame on a docs page has its scenario, and grows to fit', async (t) => {
    const { page, frameOf } = await openPreview(t, browser, site, 'frames--docs')
    await frameOf('frames--tall').getByText('from a scenario').waitFor()
    await page.waitForFunction(() => document.querySelector('iframe').clientHeight >= 400)
  })

  test('stories that are kept inline with different mocks get a warning', async (t) => {
    const { page, shows, complaints } = await openPreview(t, browser, site, 'inline--docs')
    await shows('two')
    assert.equal(await page.locator('iframe').count(), 0)
    assert.match(complaints[0], /inline--one and inline--two have different mocks/)
  })

  /** Both stories of the docs page that is open. */
  const bothFinished = (page, title) =>
    page.waitForFunction((prefix) => {
      const all = globalThis.__STORYBOOK_PREVIEW__?.storyRenders ?? []
      const renders = all.filter(({ id }) => id.startsWith(prefix))
      const ids = new Set(renders.map((render) => render.id))
      return ids.size === 2 && renders.every(({ phase }) => phase === 'finished')
    }, `${title}--`)

  test('stories whose own hooks mock get a warning', async (t) => {
    const { page, complaints } = await openPreview(t, browser, site, 'hooks--docs')
    await bothFinished(page, 'hooks')
    assert.equal(complaints.length, 1)
    assert.match(complaints[0], /hooks--(one|two) and hooks--(two|one) have different mocks/)
  })

  test('stories that share a hook get no warning, and nothing of the last docs page', async (t) => {
    const { page, complaints, select } = await openPreview(t, browser, site, 'inline--docs')
    await bothFinished(page, 'inline')
    await page.evaluate(() => (globalThis.earlier = mocks.listHandlers()))
    complaints.length = 0
    await select('sharedhook--docs')
    await bothFinished(page, 'sharedhook')
    const counts = await page.evaluate(() => [
      new Set(earlier).size,
      earlier.filter((handler) => mocks.listHandlers().includes(handler)).length,
    ])
    assert.deepEqual([counts, complaints], [[2, 0], []])
  })
})
