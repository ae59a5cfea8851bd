import assert from 'node:assert/strict'
import { readProjectFile, script } from '../transports/browser/support/site.js'
import { panelTests, USERS } from './panel.js'

const test = panelTests()
const operation = (name) => ({
  method: 'POST',
  headers: { 'content-type': 'application/json' },
  body: JSON.stringify({ operationName: name, query: `query ${name} { me }` }),
})

/** Of the latest request to a path. Load can only lengthen it, so a lower bound is safe. */
const durationOf = (page, path) =>
  page.evaluate((path) => worker.idle().then(() => worker.requests(path).at(-1).duration), path)

test('one endpoint is flipped to an error without editing code, and the others carry on', async ({
  page,
  tab,
  role,
  ask,
  chips,
  press,
  reload,
}) => {
  await tab('Handlers')
  await page
    .getByRole('listitem')
    .filter({ has: role('switch', 'GET /api/users') })
    .getByText('1 hit')
    .waitFor()
  await role('combobox', 'Force GET /api/users').selectOption('500')
  const failure = '500 {"message":"Internal Server Error"}'
  assert.deepEqual(
    [await ask('/api/users'), await ask('/api/users/7')],
    [failure, '200 {"id":"7"}'],
  )
  await page.getByText('2 hits').waitFor()

  await page.evaluate(() => worker.use(http.get('/api/users', () => HttpResponse.text('later'))))
  assert.equal(await ask('/api/users'), failure)
  await page.evaluate(() => worker.reset())
  assert.equal(await ask('/api/users'), failure)
  assert.equal(await reload(), failure)
  assert.deepEqual(await chips(), ['GET /api/users → 500'])
  await press('Close the panel')
  await press('standin 1 choice active')
  await press('Clear all')
  assert.deepEqual([await ask('/api/users'), await reload(), await chips()], [USERS, USERS, []])
})

test('handlers of every kind are switched off, delayed, broken and given a body', async ({
  page,
  tab,
  role,
  ask,
  press,
  copied,
}) => {
  await page.evaluate(() => {
    class Own extends HttpHandler {}
    worker.use(new Own('GET', '/api/own', () => HttpResponse.text('own')))
  })
  await tab('Handlers')
  await role('switch', 'GET /api/users').uncheck()
  assert.equal(await ask('/api/users'), '200 real')
  await role('combobox', 'Force GET /api/users').selectOption('404')
  assert.match(await ask('/api/users'), /^404 /)
  await role('combobox', 'Force GET /api/own').selectOption('connection reset')
  assert.deepEqual([await ask('/api/own'), await ask('/api/users/1')], ['failed', '200 {"id":"1"}'])

  await press('Edit GET /api/own')
  await page.getByLabel('Answer with').selectOption('Its own response')
  await page.getByLabel('Delay, ms').fill('150')
  await press('Apply')
  assert.equal(await ask('/api/own'), '200 own')
  assert.ok((await durationOf(page, '/api/own')) > 140)

  await ask('/graphql', operation('Me'))
  await page.getByRole('listitem').filter({ hasText: 'query Me' }).getByText('1 hit').waitFor()
  await press('Edit query Me')
  const body = role('textbox', 'Body')
  assert.deepEqual(JSON.parse(await body.inputValue()), { data: { me: 'Ada' } })
  await body.fill('{"data":null}')
  assert.equal(
    await copied('Copy as code'),
    'graphql.query("Me", () => {\n  return HttpResponse.json({\n    "data": null\n  })\n})',
  )
  await body.press('Control+Enter')
  assert.equal(await ask('/graphql', operation('Me')), '200 {"data":null}')
})

test('handlers of msw 1’s syntax and of an OpenAPI document are steered too', async ({
  page,
  tab,
  role,
  ask,
}) => {
  await page.evaluate(async () => {
    const [{ rest }, { fromOpenApi }] = await Promise.all([
      import('/dist/legacy.mjs'),
      import('/dist/openapi.mjs'),
    ])
    const responses = { 200: { content: { 'application/json': { example: 'described' } } } }
    const { handlers } = await fromOpenApi({
      openapi: '3.1.0',
      paths: { '/api/pets': { get: { responses } } },
    })
    worker.use(
      rest.get('/api/old', (_, res, ctx) => res(ctx.text('old'))),
      ...handlers,
    )
  })
  const answers = () => Promise.all(['old', 'pets', 'users'].map((name) => ask(`/api/${name}`)))
  await role('combobox', 'Latency').selectOption('+100 ms')
  assert.deepEqual(await answers(), ['200 old', '200 "described"', USERS])
  await tab('Handlers')
  for (const name of ['old', 'pets'])
    await page.getByLabel(new RegExp(`^Force .*/api/${name}`)).selectOption('connection reset')
  assert.deepEqual(await answers(), ['failed', 'failed', USERS])
})

test(
  'handlers that msw made are named and steered, and their cookies stay whole',
  async ({ page, site, tab, role, ask }) => {
    site.routes['/msw.js'] = async () =>
      script(await readProjectFile('node_modules/msw2/lib/iife/index.js'))
    await page.addScriptTag({ url: '/msw.js' })
    await page.evaluate(() => {
      const { http, HttpResponse, ws } = MockServiceWorker
      document.cookie = 'a=1'
      worker.use(
        http.post('/api/msw', async ({ cookies, request }) =>
          HttpResponse.json([cookies, await request.text()]),
        ),
        ws.link('wss://msw.test').addEventListener('connection', () => {}),
      )
    })
    const post = () => ask('/api/msw', { method: 'POST', body: 'sent' })
    await role('combobox', 'Latency').selectOption('+100 ms')
    assert.equal(await post(), '200 [{"a":"1"},"sent"]')
    await tab('Handlers')
    await role('combobox', 'Force POST /api/msw').selectOption('503')
    assert.match(await post(), /^503 /)
    await role('switch', 'WebSocket wss://msw.test').waitFor()
  },
  { path: '/?onUnhandledRequest=error' },
)

test('a route is added and removed, and a bad one keeps what was typed', async ({
  page,
  tab,
  role,
  ask,
  press,
}) => {
  await tab('Handlers')
  await press('Add route')
  await role('textbox', 'Body').fill('"mine"')
  for (const [path, problem] of [
    ['api', /starts with \//],
    ['/a?b=1', /without a query/],
    ['/a/:/b', /has no name/],
  ]) {
    await role('textbox', 'Path').fill(path)
    await press('Apply')
    assert.match(await page.getByRole('alert').textContent(), problem)
  }
  await role('textbox', 'Path').fill('/api/users/:id')
  await press('Apply')
  await page.evaluate(() => worker.use(http.get('/api/*', () => HttpResponse.text('later'))))
  assert.equal(await ask('/api/users/1'), '200 "mine"')
  await press('Remove GET /api/users/:id')
  assert.equal(await ask('/api/users/1'), '200 later')
})

test('"Mock this" starts from the real answer, and takes one GraphQL operation only', async ({
  ask,
  row,
  role,
  press,
  tab,
}) => {
  await Promise.all([ask('/api/real?a=1'), ask('/graphql', operation('You'))])
  // The real answer may reach the journal after it has reached the app.
  await row(/^200 GET \/api\/real/).click()
  await press('Mock this')
  const body = role('textbox', 'Body')
  assert.equal(await body.inputValue(), '{\n  "from": "server"\n}')
  await body.fill('1')
  await press('Apply')
  assert.equal(await ask('/api/real'), '200 1')

  await tab('Requests')
  await row(/^200 POST \/graphql/).click()
  await press('Mock this')
  await body.fill('2')
  await press('Apply')
  assert.equal(await ask('/graphql', operation('You')), '200 2')
  assert.equal(await ask('/graphql', operation('Me')), '200 {"data":{"me":"Ada"}}')
})

test('a scenario lies over the app’s own, which comes back afterwards', async ({
  page,
  role,
  ask,
  press,
}) => {
  await page.evaluate(() => {
    worker.scenarios({ own: http.get('/api/users', () => HttpResponse.text('own')) })
    worker.scenario('own')
  })
  await role('combobox', 'Scenario').selectOption('empty')
  assert.equal(await ask('/api/users'), '200 []')
  await press('Undo Scenario: empty')
  assert.equal(await ask('/api/users'), '200 own')

  await role('combobox', 'Scenario').selectOption('own')
  await page.reload()
  await page.evaluate(() =>
    worker.scenarios({ own: http.get('/api/users', () => HttpResponse.text('late')) }),
  )
  assert.equal(await ask('/api/users'), '200 late')
})

test(
  'latency keeps strict mode strict, and offline spares the app’s own scripts',
  async ({ page, role, ask, site }) => {
    await role('combobox', 'Latency').selectOption('+100 ms')
    assert.deepEqual([await ask('/api/users'), await ask('/api/real')], [USERS, 'failed'])
    assert.ok((await durationOf(page, '/api/users')) > 90)

    await role('switch', 'Offline').check()
    assert.deepEqual([await ask('/api/users'), await ask('/api/real')], ['failed', 'failed'])
    site.routes['/lazy'] = () =>
      new Response('export default 7', { headers: { 'content-type': 'text/javascript' } })
    assert.equal(await page.evaluate(async () => (await import('/lazy')).default), 7)
  },
  { path: '/?onUnhandledRequest=error' },
)

test('a second panel replaces the first, and unmounting leaves the worker as it was', async ({
  page,
  role,
  ask,
}) => {
  await role('combobox', 'Scenario').selectOption('empty')
  await role('switch', 'Offline').check()
  await page.evaluate(() => void (window.devtools = mountDevtools(worker)))
  assert.deepEqual(
    [await page.locator('standin-devtools').count(), await ask('/api/users')],
    [1, 'failed'],
  )
  await assert.rejects(
    page.evaluate(() => mountDevtools({})),
    /takes what standin's setupWorker\(\) returns/,
  )
  await page.evaluate(() => devtools.unmount())
  assert.deepEqual(
    [await page.locator('standin-devtools').count(), await ask('/api/users')],
    [0, USERS],
  )
})
