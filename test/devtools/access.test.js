import assert from 'node:assert/strict'
import { panelTests } from './panel.js'

const test = panelTests()

const focusedName = (page) =>
  page.evaluate(() => {
    const focused = document.querySelector('standin-devtools').shadowRoot.activeElement
    return (
      focused?.ariaLabel ?? focused?.labels?.[0]?.firstChild.textContent ?? focused?.textContent
    )
  })

test('it works by keyboard, never loses the focus, and keeps its keys from the app', async ({
  page,
  ask,
  row,
}) => {
  const after = async (...keys) => {
    for (const key of keys) await page.keyboard.press(key)
    return focusedName(page)
  }
  await row(/\/api\/users .*mocked \d/).waitFor()
  await page.evaluate(() => addEventListener('keydown', () => (window.sawKey = true)))
  assert.equal(await after(), 'Requests 1')
  assert.equal(await after('Escape'), 'standin')
  assert.equal(await after('Enter', ...Array(13).fill('Tab')), 'Requests')
  assert.equal(await after('ArrowUp', 'Tab', 'Tab'), 'Override')
  await after('Enter')
  await page.getByLabel('Answer with').waitFor()
  assert.equal(await after('Tab', 'Tab'), 'Status')
  await page.keyboard.type('404')
  assert.equal(await after('Enter'), 'Edit GET /api/users')
  assert.match(await ask('/api/users'), /^404 /)
  assert.equal(await after('Shift+Tab', 'Space'), 'GET /api/users')
  assert.equal(await ask('/api/users'), '200 real')
  await page.getByRole('button', { name: 'Clear all' }).focus()
  assert.equal(await after('Enter'), 'standin')
  assert.equal(await after('Tab', 'ArrowUp'), 'Height of the panel')
  assert.equal(await page.getByRole('separator').getAttribute('aria-valuenow'), '440')
  assert.match(await after('Tab', 'ArrowLeft'), /^Requests/)
  assert.equal(await page.evaluate(() => window.sawKey), undefined)
})

/** Runs in the page. Gives the visible text with too little contrast, and controls that stick out. */
function findFlaws() {
  const channels = (colour) => colour.match(/[\d.]+/g).map(Number)
  const luminance = (colour) =>
    [0.2126, 0.7152, 0.0722].reduce((sum, weight, at) => {
      const value = channels(colour)[at] / 255
      return sum + weight * (value <= 0.04045 ? value / 12.92 : ((value + 0.055) / 1.055) ** 2.4)
    }, 0.05)
  const backdrop = (element) => {
    const colour = getComputedStyle(element).backgroundColor
    return channels(colour)[3] === 0 ? backdrop(element.parentElement) : colour
  }
  const all = document.querySelector('standin-devtools').shadowRoot.querySelectorAll('.dock *')
  return [...all]
    .filter((it) => it.checkVisibility())
    .flatMap((element) => {
      const hasText = [...element.childNodes].some((it) => it.nodeType === Node.TEXT_NODE)
      const ratio = luminance(getComputedStyle(element).color) / luminance(backdrop(element))
      if (hasText && Math.max(ratio, 1 / ratio) < 4.5) return `faint: ${element.textContent}`
      const isControl =
        element.matches('button, select, input, textarea') && !element.closest('.active ul')
      return isControl && element.getBoundingClientRect().right > innerWidth
        ? `outside: ${element.outerHTML}`
        : []
    })
}

for (const [colorScheme, width, surface] of [
  ['light', 360, 'rgb(255, 255, 255)'],
  ['dark', 1200, 'rgb(22, 24, 29)'],
]) {
  test(
    `every view is legible and fits: ${colorScheme}, ${width} px`,
    async ({ page, role, row, ask, details, press }) => {
      const check = async () => assert.deepEqual(await page.evaluate(findFlaws), [])
      assert.equal(
        await role('region', 'standin').evaluate((it) => getComputedStyle(it).backgroundColor),
        surface,
      )
      await role('combobox', 'Latency').selectOption('+100 ms')
      await ask(`/api/${'long'.repeat(40)}`)
      await row('unhandled').waitFor()
      await check()
      await row(/^200 GET \/api\/users/).click()
      await details.getByText('"Ada"').waitFor()
      await check()
      await press('Override')
      await page.getByLabel('Answer with').waitFor()
      await check()
      await press('Apply')
      await check()
    },
    { colorScheme, viewport: { width, height: 700 } },
  )
}
