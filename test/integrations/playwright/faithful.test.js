import assert from 'node:assert/strict'
import { test } from 'node:test'
import { http, HttpResponse } from 'standin'
import { mockContext } from 'standin/playwright'
import { useBrowser } from './site.js'

const open = useBrowser()

const sets = (path, cookie) =>
  http.get(path, () => new HttpResponse(null, { headers: { 'set-cookie': cookie } }))
const tellsCookies = http.get('*/me', ({ cookies }) => HttpResponse.json(cookies))

const CLEARINGS = {
  'a real server': ({ ask }) => ask('/api/logout'),
  'a script': ({ page }) => page.evaluate(() => (document.cookie = 'sid=; Max-Age=0')),
  'the test': ({ context }) => context.clearCookies(),
}

for (const [who, clear] of Object.entries(CLEARINGS)) {
  test(`handlers no longer see a mocked cookie that ${who} has cleared`, async (t) => {
    const opened = await open(t, [sets('/login', 'sid=1'), tellsCookies])
    await opened.ask('/login')
    assert.equal((await opened.context.cookies())[0].name, 'sid')
    await clear(opened)
    assert.equal(await opened.ask('/me'), '{}')
  })
}

test('handlers go on seeing a cookie that the browser refuses', async (t) => {
  const { ask, context } = await open(t, [sets('https://api.test/login', 'sid=1'), tellsCookies])
  await ask('https://api.test/login')
  assert.deepEqual(await context.cookies(), [])
  for (let time = 0; time < 2; time++) assert.equal(await ask('https://api.test/me'), '{"sid":"1"}')
})

test('a response that Playwright refuses to deliver fails verify()', async (t) => {
  t.mock.method(console, 'error', () => {})
  const { page, ask, network } = await open(t, [http.get('/user', () => HttpResponse.text('Ada'))])
  await page.route('**/user', (route) => {
    t.mock.method(Object.getPrototypeOf(route), 'fulfill', () => Promise.reject(new Error('No.')))
    return route.fallback()
  })
  assert.equal(await ask('/user'), 'failed')
  assert.throws(network.verify, {
    code: 'ERR_STANDIN_VERIFICATION',
    message: /could not deliver the answer to GET .*\/user.*: No\./,
  })
})

// Playwright's WebKit cannot be installed from a package registry, so Chromium goes by its name.
test('a redirect that WebKit would refuse fails the request and verify()', async (t) => {
  t.mock.method(console, 'error', () => {})
  const moved = http.get('/moved', () => HttpResponse.redirect('/api/real'))
  const { ask, context, network } = await open(t, [moved])
  t.mock.method(context.browser().browserType(), 'name', () => 'webkit')
  assert.equal(await ask('/moved'), 'failed')
  assert.throws(network.verify, { message: /WebKit refuses to answer with the status 307/ })
})

test('a network error that a real server could cause too is no failure of delivery', async (t) => {
  const broken = new ReadableStream({ start: (controller) => controller.error(new Error('Cut.')) })
  const { page, network } = await open(t, [
    http.get('/broken', () => new HttpResponse(broken)),
    http.get('/nowhere', () => HttpResponse.redirect('ftp://files.test/')),
  ])
  for (const src of ['/broken', '/nowhere']) {
    const load = (src) =>
      new Promise((onerror) => Object.assign(new Image(), { src, onerror })).then(
        ({ type }) => type,
      )
    assert.equal(await page.evaluate(load, src), 'error')
  }
  network.verify()
})

test('an abort after the headers fails the read of a streamed body with its reason', async (t) => {
  const { page } = await open(t, [
    http.get('/endless', () => new HttpResponse(new ReadableStream())),
  ])
  const name = await page.evaluate(async () => {
    const aborter = new AbortController()
    const reading = (await fetch('/endless', { signal: aborter.signal })).text()
    aborter.abort()
    return reading.catch((error) => error.name)
  })
  assert.equal(name, 'AbortError')
})

const RENAMINGS = {
  routes: (context) => (context.route = async () => {}),
  'WebSocket routes': (context) => delete context._webSocketRoutes,
}

for (const [list, rename] of Object.entries(RENAMINGS)) {
  test(`a strict mock throws if Playwright keeps its ${list} elsewhere`, async (t) => {
    const context = await open.newContext(t)
    rename(context)
    await assert.rejects(mockContext(context, { onUnhandledRequest: 'error' }), {
      code: 'ERR_STANDIN_BROKEN_HOOK',
      message: new RegExp(`does not keep its ${list} where`),
    })
  })
}
