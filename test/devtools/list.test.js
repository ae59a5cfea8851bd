import assert from 'node:assert/strict'
import { fixture, panelTests } from './panel.js'

const test = panelTests()
const addresses = (row) => row(/./).locator('> :nth-child(3)').allTextContents()

test(
  'the list sorts by a column, and counting sizes does not drive a stream on',
  async (panel) => {
    const { page, site, ask, row, role, press } = panel
    site.routes['/api/chunked'] = () => new Response('x'.repeat(1500))
    await page.evaluate(async () => {
      window.pulls = 0
      const pull = (it) => void (pulls++ < 1000 && it.enqueue(new Uint8Array(1)))
      worker.use(
        http.get('/api/plain', () => new Response('é'.repeat(50))),
        http.get('/api/endless', () => new Response(new ReadableStream({ pull }))),
      )
      window.unread = await fetch('/api/endless')
    })
    await role('checkbox', 'Preserve log').check()
    await ask('/api/chunked')
    await ask('/api/plain')
    await row(/chunked .* 1\.5 kB/).waitFor()
    await row(/plain .* 100 B/).waitFor()
    await page.waitForFunction(() => sessionStorage['standin:devtools:log'].includes('/api/plain'))
    assert.ok((await page.evaluate(() => pulls)) < 10)

    await press('Size')
    assert.deepEqual(await addresses(row), [
      '/api/users',
      '/api/plain',
      '/api/chunked',
      '/api/endless',
    ])
    await press('Size, ascending')
    assert.deepEqual(await addresses(row), [
      '/api/chunked',
      '/api/plain',
      '/api/users',
      '/api/endless',
    ])
    await press('Size, descending')
    assert.deepEqual(await addresses(row), [
      '/api/users',
      '/api/endless',
      '/api/chunked',
      '/api/plain',
    ])
    for (const key of ['ArrowLeft', 'ArrowLeft', 'ArrowLeft', 'Enter'])
      await page.keyboard.press(key)
    assert.deepEqual(await addresses(row), [
      '/api/chunked',
      '/api/endless',
      '/api/plain',
      '/api/users',
    ])
  },
  { path: '/?transport=page' },
)

test('the type filter parts API calls from files, and is remembered', async (panel) => {
  const { page, site, ask, row, role, reload } = panel
  site.routes['/api/gone'] = () =>
    new Response('<h1>', { status: 404, headers: { 'content-type': 'text/html' } })
  await page.evaluate(() =>
    worker.use(
      http.get('/avatar', () => new HttpResponse('', { headers: { 'content-type': 'image/png' } })),
      http.get('/app.css', () => new HttpResponse(null, { status: 404 })),
      http.get('/api/files/a.png', () => HttpResponse.json({})),
    ),
  )
  for (const path of ['/avatar', '/app.css', '/api/files/a.png', '/api/gone']) await ask(path)
  await row(/^404 GET \/api\/gone/).waitFor()
  const type = role('combobox', 'Type of request')
  for (const [label, expected] of [
    ['Images', ['/avatar']],
    ['JS, CSS', ['/app.css']],
    ['API calls', ['/api/users', '/api/files/a.png', '/api/gone']],
  ]) {
    await type.selectOption(label)
    assert.deepEqual(await addresses(row), expected)
  }
  await reload()
  assert.equal(await type.inputValue(), 'api')
  await page.evaluate((it) => (localStorage['standin:devtools:list'] = it), fixture('list-v1.json'))
  await reload()
  assert.equal(await type.inputValue(), 'image')
})

test('"Send again" repeats the method, headers and bytes', async (panel) => {
  const { page, site, row, role, press } = panel
  const seen = []
  site.routes['/api/upload'] = async (request) => {
    const bytes = [...new Uint8Array(await request.arrayBuffer())]
    seen.push([request.method, request.headers.get('authorization'), bytes])
    return new Response('ok', { status: 201 })
  }
  await page.evaluate(() => {
    const body = new Uint8Array([0, 255])
    return ask('/api/upload', { method: 'PUT', headers: { authorization: 'Bearer a' }, body })
  })
  await row(/^201 PUT/).click()
  await press('Send again')
  await page.getByText('Sent it again, and got 201.').waitFor()
  await row(/^201 PUT/)
    .nth(1)
    .waitFor()
  assert.deepEqual(
    seen,
    Array.from({ length: 2 }, () => ['PUT', 'Bearer a', [0, 255]]),
  )
  await role('switch', 'Offline').check()
  await press('Send again')
  await page.getByText(/^Sending it again failed\./).waitFor()
})
