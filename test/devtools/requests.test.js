import assert from 'node:assert/strict'
import { panelTests } from './panel.js'

const test = panelTests()
const MARKUP = '<img src=x onerror=alert(1)></script>'

test('a request shows while it is pending, and then with all that is known', async ({
  page,
  row,
  details,
}) => {
  await page.evaluate(() => {
    const released = new Promise((resolve) => (window.release = resolve))
    const body = '{"id":12345678901234567890,"tags":[]}'
    const answer = () => new HttpResponse(body, { status: 201, headers: { 'x-made': 'yes' } })
    worker.use(http.put('/api/slow', () => released.then(answer), { name: 'slow' }))
    void ask('/api/slow?page=2', { method: 'PUT', body: '{"a":1}', headers: { 'x-sent': 'too' } })
  })
  await row(/PUT \/api\/slow\?page=2 .*pending/).click()
  await page.evaluate(() => release())
  await row(/^201 PUT .* mocked \d/).waitFor()
  await details.getByText('12345678901234567890', { exact: true }).waitFor()
  await details.getByText('"a"', { exact: true }).waitFor()
  assert.deepEqual(await details.locator('pre').allTextContents(), [
    '{\n  "id": 12345678901234567890,\n  "tags": []\n}',
    '{\n  "a": 1\n}',
  ])
  assert.match(
    await details.innerText(),
    /PUT \/api\/slow "slow"[^]*page\s2[^]*x-made\syes[^]*x-sent\stoo/,
  )

  await row('/api/users').click()
  await details.getByText(/^test\/devtools\/page\/app\.js:9:\d+$/).waitFor()
})

test('it says why no handler answered, and what a resolver threw', async ({
  page,
  ask,
  row,
  details,
  tab,
  role,
}) => {
  await tab('Handlers')
  await role('switch', 'POST /api/echo').uncheck()
  await tab('Requests')
  await page.evaluate(() => worker.use(http.get('/api/bug', () => JSON.parse('{'))))
  await Promise.all([ask('/api/user'), ask('/api/bug'), ask('/api/echo', { method: 'POST' })])
  await row(/\/api\/user unhandled/).click()
  await details.getByText('the path has "user", expected "users"').waitFor()
  await row(/^500 .*threw/).click()
  await details.getByText(/^SyntaxError:/).waitFor()
  await row('/api/echo').click()
  await details.getByText('POST /api/echo matches it, but is switched off.').waitFor()
})

test('frames and streams show as they come', async ({ page, row, details }) => {
  await page.evaluate(async () => {
    const body = new ReadableStream({ start: (controller) => void (window.stream = controller) })
    worker.use(
      http.get('/api/feed', () => new HttpResponse(body.pipeThrough(new TextEncoderStream()))),
    )
    void ask('/api/feed')
    window.socket = new WebSocket('wss://chat.test')
    await new Promise((resolve) => (socket.onopen = resolve))
  })
  // The row is redrawn in the middle of the click.
  await row(/WS chat\.test/).hover()
  await page.mouse.down()
  await page.evaluate(() => socket.send('first'))
  await row('2 frames').waitFor()
  await page.mouse.up()
  await page.evaluate(() => socket.send('hello'))
  await details.getByText('heard hello').waitFor()
  await row('4 frames').waitFor()
  await row('/api/feed').click()
  for (const [chunk, shown] of [
    ['one', 'one'],
    [' two', 'one two'],
  ]) {
    await page.evaluate((chunk) => stream.enqueue(chunk), chunk)
    await details.getByText(shown, { exact: true }).waitFor()
  }
})

test(
  'a full journal is drawn in part, scrolls to every entry, and can be filtered and cleared',
  async ({ page, role, row, press }) => {
    await page.evaluate(async () => {
      for (let id = 0; id < 1010; id++) await ask(`/api/users/${id}`)
      await ask('/api/real')
    })
    const rows = row(/./)
    await row('/api/real').waitFor()
    assert.ok((await rows.count()) < 50)
    assert.equal(await row('/api/real').getAttribute('aria-posinset'), '1000')
    await role('listbox', 'Requests').press('Home')
    await row('/api/users/11 ').waitFor()

    await role('searchbox', 'Filter requests').fill('get USERS/100 -1005')
    assert.equal(await rows.count(), 10)
    await role('searchbox', 'Filter requests').fill('')
    await role('combobox', 'Kind of request').selectOption('Unhandled')
    assert.equal(await rows.count(), 1)
    await press('Clear')
    await page.getByText('Requests show here').waitFor()
    assert.equal(
      await page.evaluate(() => worker.requests(undefined, { partial: true }).length),
      1000,
    )
  },
  { path: '/?transport=page' },
)

test(
  'under Trusted Types, traffic stays text on the page and in copied code',
  async ({ page, ask, row, details, copied }) => {
    const { getResponse, http, HttpResponse } = await import('../../dist/index.mjs')
    const bodies = [
      ['text/html', `${MARKUP} "'\`\${process.exit()}\\ \u2028 */`],
      ['application/json', JSON.stringify({ [MARKUP]: ['${1}', '\u2029'] })],
      ['application/json', '{"__proto__":{"a":1}}'],
      ['application/json', '[12345678901234567890]'],
    ]
    for (const [at, [type, body]] of bodies.entries()) {
      const url = `https://api.test/a:b(${at})*'`
      await page.evaluate(
        ([type, body]) => {
          worker.use(
            http.get('*', () => new HttpResponse(body, { headers: { 'content-type': type } })),
          )
        },
        [type, body],
      )
      await ask(url)
      await row(new RegExp(`^200 .*\\(${at}\\).* mocked \\d`)).click()
      if (at < 2) await details.getByText(MARKUP).waitFor()
      assert.equal(await page.locator('img').count(), 0)

      const code = await copied('Copy as code')
      assert.doesNotMatch(code, /<\/script|[\u2028\u2029]/)
      const handler = new Function('http', 'HttpResponse', `return ${code}`)(http, HttpResponse)
      const response = await getResponse([handler], new Request(url))
      assert.equal(response.headers.get('content-type'), type)
      assert.equal((await response.text()).replace(/\n */g, '').replaceAll('": ', '":'), body)
      assert.equal(await getResponse([handler], new Request(url.replace('*', 'x'))), undefined)
    }
  },
  { path: '/trusted?transport=page' },
)

test('with no journal, it says so and still steers', async ({ page, role, ask }) => {
  await page.evaluate(() =>
    worker
      .stop()
      .then(() => worker.start({ journal: false }))
      .then(() => {}),
  )
  await page.getByText('The journal is off.').waitFor()
  await role('combobox', 'Scenario').selectOption('empty')
  assert.equal(await ask('/api/users'), '200 []')
})
