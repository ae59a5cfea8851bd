import assert from 'node:assert/strict'
import { execFileSync } from 'node:child_process'
import { after, before, test } from 'node:test'
import { serve } from '../../../examples/bookshelf/serve.js'
import { root } from '../../../scripts/setup.js'
import { launchChromium } from '../../support/browsers.js'

let site, browser
before(async () => {
  site = await serve()
  browser = await launchChromium()
})
after(() => Promise.all([site.close(), browser?.close()]))

async function openApp(t) {
  const page = await browser.newPage()
  const crashes = []
  page.on('pageerror', (error) => crashes.push(error))
  t.after(async () => {
    await page.close()
    assert.deepEqual(crashes, [])
  })
  const says = (text) => page.getByRole('status').getByText(text).waitFor()
  await page.goto(site.url)
  await says('8 books')
  return { page, says, titles: () => page.locator('#books h3').allTextContents() }
}

test("the example's own Node test passes", () => {
  // With this variable set, a test file reports to its parent in binary.
  const env = { ...process.env, NODE_TEST_CONTEXT: undefined }
  const args = ['--test-reporter=tap', 'examples/bookshelf/api.test.js']
  const report = execFileSync(process.execPath, args, { cwd: root, env, encoding: 'utf8' })
  assert.match(report, /^# pass [1-9]/m)
})

test('the books and their covers come from handlers, not from the server', async (t) => {
  assert.equal((await fetch(`${site.url}api/books`)).status, 404)
  const { page } = await openApp(t)
  const decoded = await page
    .locator('#books img')
    .evaluateAll((images) => Promise.all(images.map((image) => image.decode())))
  assert.equal(decoded.length, 8)
  await page.getByRole('button', { name: 'standin' }).click()
  await page.getByRole('option', { name: '/api/books/1/cover' }).waitFor()
})

test('a book can be added, moved and removed with the keyboard alone', async (t) => {
  const { page, says, titles } = await openApp(t)
  const press = async (...keys) => {
    for (const key of keys) await page.keyboard.press(key)
  }
  const title = '<img src=x> & Ünï'

  await press('Tab', 'Enter')
  await says('A book needs a title and an author.')
  await page.keyboard.type(title)
  await press('Tab', 'A', 'Enter')
  await says(`Added “${title}”.`)
  assert.equal((await titles())[0], title)
  await page
    .locator('#books img')
    .first()
    .evaluate((image) => image.decode())

  await press('Tab', 'Tab', 'Tab', 'Tab', 'r')
  await says(`Moved “${title}” to Reading.`)
  await press('Shift+Tab', 'ArrowRight', 'ArrowRight')
  await says('3 books')
  assert.deepEqual(await titles(), [title, 'Kokoro', 'Frankenstein'])

  await press('Tab', 'Tab', 'Enter')
  await says(`Removed “${title}”.`)
  assert.deepEqual(await titles(), ['Kokoro', 'Frankenstein'])
  assert.equal(await page.evaluate(() => document.activeElement.ariaLabel), 'Shelf for Kokoro')

  await press('Tab', 'Enter')
  await says('Removed “Kokoro”.')
  await page.reload()
  await says('7 books')
})

test('the panel breaks the back end, and mends it', async (t) => {
  const { page, says, titles } = await openApp(t)
  await page.getByRole('button', { name: 'standin' }).click()
  await page.getByRole('combobox', { name: 'Scenario' }).selectOption('failing')
  await page.reload()
  await says('closed for repairs')
  assert.deepEqual(await titles(), [])
  await page.getByRole('switch', { name: 'Offline' }).check()
  await page.reload()
  await says('cannot be reached')
  await page.getByRole('button', { name: 'Clear all' }).click()
  await page.reload()
  await says('8 books')
})
