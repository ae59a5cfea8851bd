import assert from 'node:assert/strict'
import { fixture, panelTests, USERS } from './panel.js'

const test = panelTests()
const headerOf = (page, name) =>
  page.evaluate((name) => fetch('/api/users').then((it) => it.headers.get(name)), name)

test('a forced answer’s headers are edited, checked, copied and shared', async (panel) => {
  const { page, ask, row, role, press, copied, reload } = panel
  const { getResponse, http, HttpResponse } = await import('../../dist/index.mjs')
  await page.evaluate(() =>
    worker.use(
      http.get('/api/users', () => HttpResponse.json([], { headers: { 'x-total': '9' } })),
    ),
  )
  await ask('/api/users?second')
  await row(/^200 .*second/).click()
  await press('Override')
  const headers = role('textbox', 'Headers')
  assert.equal(await headers.inputValue(), 'x-total: 9')
  await role('textbox', 'Body').fill('[1]')
  for (const [text, problem] of [
    ['x-total 9', /"x-total 9" has no colon/],
    ['a: 1\nx total: 9', /"x total" is not a header name/],
    ['x-name: 日本', /value of x-name must be one line of ASCII/],
    ['Content-Type: a/b', /in the field "Content type"/],
    ['Content-Length: 1', /Remove Content-Length/],
  ]) {
    await headers.fill(text)
    await press('Apply')
    assert.match(await page.getByRole('alert').textContent(), problem)
    assert.equal(await headers.inputValue(), text)
  }
  await headers.fill('Link: <https://a.test/?b="c">\n\n Link : two ')
  const expected = '<https://a.test/?b="c">, two'
  const code = await copied('Copy as code')
  const handler = new Function('http', 'HttpResponse', `return ${code}`)(http, HttpResponse)
  const request = new Request('https://a.test/api/users')
  const response = await getResponse([handler], request, { baseUrl: 'https://a.test' })
  assert.equal(response.headers.get('link'), expected)
  await press('Apply')
  assert.deepEqual([await reload(), await headerOf(page, 'link')], ['200 [1]', expected])

  await page.goto(await copied('Copy link'))
  await page.getByRole('dialog').getByText('Link: two').waitFor()
  await page.evaluate(
    (it) => (localStorage['standin:devtools:choices'] = it),
    fixture('choices-v2.json'),
  )
  assert.deepEqual([await reload(), await headerOf(page, 'retry-after')], ['429 later', '30'])
})

test('a reload is offered while the choices differ from those the page loaded with', async (panel) => {
  const { page, role, press, firstAnswer } = panel
  const offers = () => role('button', 'Reload page').count()
  const accept = () =>
    Promise.all([page.waitForEvent('load'), press('Reload page')]).then(firstAnswer)
  assert.equal(await offers(), 0)
  await role('switch', 'Offline').check()
  assert.equal(await offers(), 1)
  await role('switch', 'Offline').uncheck()
  assert.equal(await offers(), 0)
  await role('combobox', 'Scenario').selectOption('empty')
  // Without headers they stay at version 1, which older releases read.
  assert.match(await page.evaluate(() => localStorage['standin:devtools:choices']), /"version":1/)
  assert.deepEqual([await accept(), await offers()], ['200 []', 0])
  await press('Clear all')
  assert.equal(await accept(), USERS)
})

test('where a scenario meets a forced handler, it says which wins', async (panel) => {
  const { page, tab, role, ask, reload } = panel
  const note = () => page.getByRole('status').textContent()
  await page.evaluate(() =>
    worker.scenarios({
      outage: http.all('*/api/*', () => HttpResponse.text('down')),
      other: http.get('/api/other', () => HttpResponse.text('other')),
    }),
  )
  await tab('Handlers')
  await role('combobox', 'Force GET /api/users').selectOption('404')
  await role('combobox', 'Scenario').selectOption('other')
  assert.equal(await note(), '')

  await role('combobox', 'Scenario').selectOption('outage')
  assert.match(
    await note(),
    /^ALL \*\/api\/\* of scenario “outage” comes first, so its answers win over the forced GET \/api\/users\./,
  )
  assert.equal(await ask('/api/users'), '200 down')
  await role('switch', 'ALL */api/*').uncheck()
  assert.deepEqual([await note(), (await ask('/api/users')).slice(0, 3)], ['', '404'])

  await role('combobox', 'Scenario').selectOption('empty')
  const forcedWins = 'The forced GET /api/users wins over scenario “empty”.'
  assert.equal(await note(), forcedWins)
  assert.deepEqual([(await reload()).slice(0, 3), await note()], ['404', forcedWins])
})
