import assert from 'node:assert/strict'
import { it } from 'node:test'
import { mountDevtools } from '../../dist/devtools.mjs'
import { fromOpenApi } from '../../dist/openapi.mjs'
import { startMocking } from '../support/mocking.js'
import { fixture, panelTests, USERS } from './panel.js'

const test = panelTests()
const V1_CHIPS = [
  'Scenario: empty',
  'Latency: 5 ms',
  'Route: GET /api/tea → 418',
  'GET /api/users/:user → connection reset after 1 ms',
  'Off: POST /api/echo',
]
const fragmentOf = (choices) =>
  `#standin=${Buffer.from(JSON.stringify(choices)).toString('base64url')}`
const store = (page, kind, text) =>
  page.evaluate(
    ([kind, text]) => localStorage.setItem(`standin:devtools:${kind}`, text),
    [kind, text],
  )

async function applyLink({ page, press, firstAnswer }) {
  await Promise.all([page.waitForEvent('load'), press('Apply')])
  return firstAnswer()
}

it('loads in Node, and fails only when it is called', () => {
  assert.throws(mountDevtools, { code: 'ERR_STANDIN_WRONG_RUNTIME' })
})

test('what version 1 saved still applies, and a later version is left alone', async ({
  page,
  reload,
  ask,
  chips,
  role,
}) => {
  for (const kind of ['choices', 'har', 'dock']) await store(page, kind, fixture(`${kind}-v1.json`))
  assert.equal(await reload(), '200 []')
  assert.deepEqual(
    await Promise.all([
      ask('/api/tea'),
      ask('/api/users/1'),
      ask('/api/echo', { method: 'POST' }),
      ask('/api/old'),
    ]),
    ['418 thé <b>', 'failed', '200 real', '200 recorded'],
  )
  assert.deepEqual(await chips(), [...V1_CHIPS, 'HAR: old.har'])
  assert.equal((await role('region', 'standin').boundingBox()).height, 320)

  await store(page, 'choices', '{"version":4,"offline":true}')
  assert.equal(await reload(), USERS)
  await page.getByText('version is 4, and this release reads up to 3').waitFor()
  assert.match(await page.evaluate(() => localStorage['standin:devtools:choices']), /"version":4/)
})

test('a link asks first, keeps the app’s fragment, and reaches other tabs once it is applied', async (panel) => {
  const { page, site, ask, press, chips, copied } = panel
  const dialog = page.getByRole('dialog')
  await page.goto(`${site.origin}/?transport=auto${fixture('link-v1.txt')}`)
  await dialog.getByText('thé <b>').waitFor()
  assert.equal(await ask('/api/users'), USERS)
  await page.keyboard.press('Enter')
  await dialog.waitFor({ state: 'detached' })
  assert.deepEqual([await ask('/api/users'), new URL(page.url()).hash], [USERS, ''])

  await page.goto(page.url() + fixture('link-v1.txt'))
  assert.equal(await applyLink(panel), '200 []')
  assert.deepEqual(await chips(), V1_CHIPS)

  await page.evaluate(() => void (location.hash = '/team?tab=1'))
  const link = await copied('Copy link')
  await press('Clear all')
  const other = await page.context().newPage()
  await other.goto(link)
  await other.getByRole('button', { name: 'Apply' }).click()
  await page.getByText('Scenario: empty').waitFor()
  assert.deepEqual([await chips(), new URL(other.url()).hash], [V1_CHIPS, '#/team?tab=1'])
})

test('a bad link says what is wrong, and neither a link nor a HAR can supply a script', async (panel) => {
  const { page, site, press, role } = panel
  const route = (change, reply) => ({
    version: 1,
    routes: [{ method: 'GET', path: '/a', reply: { status: 200, ...reply }, ...change }],
  })
  const cases = [
    [fixture('link-v1.txt').slice(0, -9), 'cut short'],
    ['#standin=%%%', 'cut short'],
    [fragmentOf(null), 'version must be 1'],
    [fragmentOf({ version: 9 }), 'Upgrade standin'],
    [fragmentOf({ version: 1, latency: -1 }), 'The latency must be'],
    [fragmentOf({ version: 1, off: 'all' }), 'off must be a list'],
    [fragmentOf(route({ path: '/:a(' })), 'is not valid'],
    [fragmentOf(route({ delay: '1); alert(1' })), 'The delay must be'],
    [fragmentOf(route({}, { status: 99 })), 'The status must be'],
    [fragmentOf(route({}, { fault: 'constructor' })), 'The fault must be'],
    [fragmentOf(route({}, { contentType: 'a\r\nset-cookie: b' })), 'The content type must be'],
    [fragmentOf(route({}, { headers: [['a', 'b\r\nc: d']] })), 'must be one line of ASCII'],
    [fragmentOf(route({}, { headers: ['a: b'] })), 'A header must be a list'],
  ]
  for (const [fragment, problem] of cases) {
    await page.evaluate((fragment) => void (location.hash = fragment), fragment)
    await page.getByRole('dialog').getByText(problem).waitFor()
    assert.equal(await role('button', 'Apply').count(), 0)
    await press('Close')
    await page.locator('dialog').waitFor({ state: 'detached' })
  }

  // Matching this pattern even once would hang the page before the reader is asked.
  const endless = fragmentOf(route({ path: `*:a(${'.*'.repeat(40)}x)` }))
  await page.evaluate((fragment) => void (location.hash = fragment), endless)
  await press('Ignore')
  await page.locator('dialog').waitFor({ state: 'detached' })

  const reply = { status: 200, contentType: 'text/javascript', body: 'export default "link"' }
  site.routes['/lazy.js'] = () =>
    new Response('export default "app"', { headers: { 'content-type': reply.contentType } })
  const forced = [{ endpoint: 'ALL *', reply }]
  await page.goto(page.url() + fragmentOf({ ...route({ path: '/lazy.js' }, reply), forced }))
  await applyLink(panel)
  await page.evaluate(() => worker.use(http.all('*', () => {})))
  const { text } = JSON.parse(fixture('har-v1.json'))
  await panel.importFile('app.har', text.replace('/api/old', '/lazy.js'))
  await page.getByText('HAR: app.har').waitFor()
  assert.equal(await page.evaluate(async () => (await import('/lazy.js')).default), 'app')
})

const BROKEN_STORAGE = {
  blocked: () => {
    Object.defineProperty(window, 'localStorage', {
      get() {
        throw new DOMException('Access is denied.', 'SecurityError')
      },
    })
  },
  full: () => {
    for (let size = 2 ** 23; size >= 1; size /= 2) {
      try {
        localStorage.setItem(size, 'x'.repeat(size))
      } catch {
        // Half as much may still fit.
      }
    }
  },
}

for (const [state, prepare] of Object.entries(BROKEN_STORAGE)) {
  test(
    `with storage ${state}, choices hold and it says for how long`,
    async ({ page, role, ask }) => {
      await role('combobox', 'Scenario').selectOption('empty')
      await page.getByText('your choices last until a reload').waitFor()
      assert.equal(await role('button', 'Reload page').count(), 0)
      assert.equal(await ask('/api/users'), '200 []')
    },
    { prepare },
  )
}

test('an exported HAR has no credentials, and replays once it is imported', async ({
  page,
  ask,
  row,
  exported,
  importFile,
  reload,
  press,
  chips,
}) => {
  await page.evaluate(() => worker.use(http.get('/api/once', () => HttpResponse.text('é once'))))
  await ask('/api/once', { headers: { authorization: 'Bearer hunter2hunter2' } })
  await row(/200 GET \/api\/once/).waitFor()
  const har = await exported('Export HAR')
  assert.doesNotMatch(har, /hunter2/)

  await reload()
  await importFile('team.har', Buffer.from(`\uFEFF${har}`, 'utf16le'))
  await page.getByText('HAR: team.har').waitFor()
  await importFile('notes.har', 'notes')
  await page.getByText(/^notes\.har was not imported\./).waitFor()
  await reload()
  assert.deepEqual([await ask('/api/once'), await chips()], ['200 é once', ['HAR: team.har']])
  await press('Undo HAR: team.har')
  assert.equal(await ask('/api/once'), '200 real')
})

test(
  'real credentials reach neither storage, a link nor copied code',
  async ({ page, site, ask, row, press, copied, importFile, reload }) => {
    site.routes['/api/login'] = () => Response.json({ name: 'Ada', token: 'hunter2hunter2' })
    await ask('/api/login')
    await row(/^200 GET \/api\/login/).click()
    assert.match(await copied('Copy as code'), /"token": "REDACTED"/)
    await page.getByText('Copied the handler. Credentials in the body are redacted.').waitFor()
    await press('Mock this')
    await press('Apply')
    await page.evaluate(() => history.replaceState(null, '', '#access_token=hunter2hunter2'))
    assert.match(await copied('Copy link'), /\?transport=page#access_token=REDACTED&standin=/)

    const har = JSON.parse(JSON.parse(fixture('har-v1.json')).text)
    const [entry] = har.log.entries
    delete entry.startedDateTime
    entry.request.headers.push({ name: 'Cookie', value: 'sid=hunter2hunter2' })
    entry.request.cookies = [{ name: 'sid', value: 'hunter2hunter2' }]
    await importFile('mine.har', JSON.stringify(har))
    await page.getByText('HAR: mine.har').waitFor()
    await reload()
    assert.equal(await ask('/api/old'), '200 recorded')
    assert.match(await ask('/api/login'), /"Ada"[^]*"REDACTED"/)
    assert.doesNotMatch(await page.evaluate(() => JSON.stringify(localStorage)), /hunter2/)
  },
  { path: '/?transport=page' },
)

test('a binary body is not dropped in silence', async ({ page, ask, row, press }) => {
  await page.evaluate(() =>
    worker.use(http.get('/api/logo', () => new HttpResponse(new Uint8Array([0xff, 0xfe])))),
  )
  await ask('/api/logo')
  await row(/^200 GET \/api\/logo/).click()
  await press('Override')
  await page.getByText('The body is binary, so it is left empty.').waitFor()
})

test('a HAR that is too large to save outlasts a choice in another tab', async (panel) => {
  const { page, site, ask, importFile } = panel
  const har = JSON.parse(JSON.parse(fixture('har-v1.json')).text)
  har.log.entries[0].response.content.text = 'long '.repeat(200_001)
  await importFile('large.har', JSON.stringify(har))
  await page.getByText('It could not be saved').waitFor()
  const other = await page.context().newPage()
  await other.goto(`${site.origin}/plain`)
  await store(other, 'choices', fixture('choices-v1.json'))
  await page.getByText('Scenario: empty').waitFor()
  assert.equal((await ask('/api/old')).slice(0, 8), '200 long')
})

test(
  'the OpenAPI draft describes the traffic, and fromOpenApi loads it',
  async ({ page, ask, row, exported, site, t }) => {
    await page.evaluate(() => {
      const order = ({ params }) =>
        HttpResponse.json({
          total: Number(params[0]) / 2,
          note: null,
          ...(params[0] === '3' && { token: 'hunter2hunter2', note: 'rush' }),
        })
      worker.use(http.get('https://shop.test/orders/*', order))
    })
    await ask('/api/users/ada?full=1')
    await ask('/api/echo', { method: 'POST', body: 'hi' })
    await ask('https://shop.test/orders/2')
    await ask('https://shop.test/orders/3')
    await row(/200 GET shop\.test\/orders\/3/).waitFor()
    const draft = JSON.parse(await exported('Export OpenAPI'))

    assert.deepEqual(Object.keys(draft.paths), [
      '/api/users',
      '/api/users/{user}',
      '/api/echo',
      '/orders/{id}',
    ])
    assert.deepEqual(draft.paths['/orders/{id}'].get.responses[200].content['application/json'], {
      schema: {
        type: 'object',
        properties: {
          total: { type: 'number' },
          note: { type: ['null', 'string'] },
          token: { type: 'string' },
        },
        required: ['total', 'note'],
      },
      example: { total: 1.5, note: 'rush', token: 'REDACTED' },
    })

    startMocking(t, (await fromOpenApi(draft)).handlers)
    const json = async (url) => (await fetch(url)).json()
    assert.deepEqual(await json(`${site.origin}/api/users`), [{ id: 1, name: 'Ada' }])
    assert.equal((await json('https://shop.test/orders/9')).total, 1.5)
    assert.equal(
      await (await fetch(`${site.origin}/api/echo`, { method: 'POST', body: 'x' })).text(),
      'hi',
    )
  },
  { path: '/?transport=page' },
)

test('version 3 has routes of one label, and routes that are used up', async (panel) => {
  const { page, reload, ask, chips } = panel
  await store(page, 'choices', fixture('choices-v3.json'))
  assert.deepEqual([await reload(), await ask('/api/users')], ['503 once', '200 always'])
  assert.deepEqual(await chips(), [
    'Route: GET /api/users → 503, once',
    'Route: GET /api/users → 200',
  ])
})
