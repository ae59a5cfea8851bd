import assert from 'node:assert/strict'
import { createRequire } from 'node:module'
import { describe, it } from 'node:test'
import { fault, graphql, http, HttpResponse, passthrough } from 'standin'
import { createWorker, mockContext } from 'standin/playwright'
import { deferred } from '../support/mocking.js'
import { fetchText, useBrowser } from './site.js'

const open = useBrowser()
const say = (path, words, options) => http.get(path, () => HttpResponse.text(words), options)
const QUERY = {
  method: 'POST',
  headers: { 'content-type': 'application/json' },
  body: JSON.stringify({ query: 'query Book { id }', variables: { id: 1 } }),
}
const book = graphql.query('Book', ({ variables }) => HttpResponse.json({ data: variables }))

describe('a mocked context', () => {
  it('answers HTTP and GraphQL, keeps a journal, and keeps overrides across navigation', async (t) => {
    const { ask, page, network } = await open(t, [say('/api/user', 'default'), book])
    assert.equal(await ask('/graphql', QUERY), '{"data":{"id":1}}')
    assert.equal((await network.waitForRequest(book)).operation.name, 'Book')
    network.use(say('/api/user', 'override'))
    await page.goto('/other')
    assert.equal(await ask('/api/user'), 'override')
    network.scenarios({ outage: [say('/api/user', 'down')] })
    network.reset()
    network.scenario('outage')
    assert.equal(await ask('/api/user'), 'down')
    assert.equal(network.requests('GET /api/user').length, 1)
  })

  it('shows Playwright a plain Response in full', async (t) => {
    const { ask, page } = await open(t, [http.get('/api/user', () => Response.json({ id: 1 }))])
    const [response] = await Promise.all([page.waitForResponse('/api/user'), ask('/api/user')])
    assert.deepEqual(await response.json(), { id: 1 })
  })

  it('takes the first page’s origin where there is no baseURL', async (t) => {
    const { site } = await open(t)
    const context = await open.newContext(t)
    await mockContext(context, { handlers: [say('/api/user', 'mocked')] })
    const page = await context.newPage()
    await page.goto(site.origin)
    assert.equal(await page.evaluate(fetchText, ['/api/user']), 'mocked')
  })

  it('leaves what is unmatched to the user’s routes, and then to the network', async (t) => {
    const prepare = (context) =>
      context.route('**/api/{mine,both}', (it) => it.fulfill({ body: 'route' }))
    const tagged = http.get(
      '/api/tagged',
      ({ request }) => (request.headers.set('x-tag', '!'), passthrough()),
    )
    const { ask, network } = await open(t, [say('/api/both', 'mocked'), tagged], { prepare })
    const answers = await Promise.all(
      ['mine', 'both', 'none', 'tagged'].map((it) => ask(`/api/${it}`)),
    )
    assert.deepEqual(answers, ['route', 'mocked', 'real', 'real!'])
    assert.equal(await (await network.waitForRequest('/api/none')).response.text(), 'real')
    network.verify()
  })

  it('refuses a miss when it is strict, but not the app’s own pages', async (t) => {
    t.mock.method(console, 'error', () => {})
    const { ask, network, site } = await open(t, [], {
      onUnhandledRequest: 'error',
      navigations: true,
    })
    network.verify()
    assert.equal(await ask('/api/none'), 'failed')
    assert.throws(network.verify, /No handler matched GET .*\/api\/none/)
    assert.deepEqual(site.requests, ['GET /'])
  })

  it('gives each fault the browser’s own error', async (t) => {
    const { ask, page } = await open(t, [
      http.get('/api/:kind', ({ params }) => fault(params.kind)),
    ])
    const errors = {
      refused: 'CONNECTION_REFUSED',
      reset: 'CONNECTION_RESET',
      dns: 'NAME_NOT_RESOLVED',
      timeout: 'TIMED_OUT',
    }
    for (const [kind, error] of Object.entries(errors)) {
      const [request] = await Promise.all([page.waitForEvent('requestfailed'), ask(`/api/${kind}`)])
      assert.equal(request.failure().errorText, `net::ERR_${error}`)
    }
    const cut = () => fetch('/api/truncated').then((it) => it.text().catch(() => it.status))
    assert.equal(await page.evaluate(cut), 200)
  })

  it('sets cookies in the browser, also on the way through a redirect', async (t) => {
    const headers = [
      ['location', '/api/me'],
      ['set-cookie', 'user=ada; Path=/'],
      ['set-cookie', 'b=2; Path=/'],
    ]
    const { ask, page } = await open(t, [
      http.get('/api/login', () => new HttpResponse(null, { status: 302, headers })),
      http.get('/api/me', ({ cookies }) => HttpResponse.text(cookies.user)),
    ])
    await page.evaluate(() => (document.cookie = 'user=nobody'))
    assert.equal(await ask('/api/login'), 'ada')
    assert.equal(await page.evaluate(() => document.cookie), 'user=ada; b=2')
  })

  it('follows a mocked redirect to the real server, unless the page asks not to', async (t) => {
    const { ask, page } = await open(t, [
      http.all('/api/old', () => HttpResponse.redirect('/api/new')),
    ])
    assert.equal(await ask('/api/old', { method: 'POST' }), 'real')
    const manual = async () => (await fetch('/api/old', { redirect: 'manual' })).type
    assert.equal(await page.evaluate(manual), 'opaqueredirect')
  })

  it('answers navigations only when asked to, redirects between mocks included', async (t) => {
    const handlers = [
      http.get('/login', () => HttpResponse.redirect('https://auth.test/form')),
      http.get('https://auth.test/form', () => HttpResponse.html('<h1>sign in</h1>')),
    ]
    for (const [navigations, heading] of [
      [false, 'app'],
      [true, 'sign in'],
    ]) {
      const { page } = await open(t, handlers, { navigations })
      await page.goto('/login', { waitUntil: 'commit' })
      assert.equal(await page.locator('h1').textContent(), heading)
    }
  })

  it('works as CommonJS, to which Playwright compiles many projects', async (t) => {
    const { context, page } = await open(t)
    const handlers = [http.get('/api/user', () => new Response(null, { statusText: 'Fine' }))]
    await createRequire(import.meta.url)('standin/playwright').mockContext(context, { handlers })
    await page.reload()
    assert.equal(await page.evaluate(async () => (await fetch('/api/user')).statusText), 'Fine')
  })

  it('leaves everything to the network after close()', async (t) => {
    const { ask, network } = await open(t, [say('/api/user', 'mocked')])
    await network.close()
    await network.close()
    assert.equal(await ask('/api/user'), 'real')
  })

  it('names what is wrong with its arguments', async (t) => {
    const { context, page } = await open(t)
    await assert.rejects(mockContext(page), /takes a browser context/)
    await assert.rejects(mockContext(context, { handler: [] }), /Did you mean "handlers"/)
    await assert.rejects(createWorker(context), /takes a page/)
  })
})

describe('a delayed mock', () => {
  const ENDINGS = {
    'its page closes': ({ page }) => page.close(),
    'its page navigates': ({ page }) => page.goto('/other'),
    'its context closes': ({ context }) => context.close(),
    'the mock closes': ({ network }) => network.close(),
    'the mock is reset': ({ network }) => network.reset(),
  }
  for (const [ending, end] of Object.entries(ENDINGS)) {
    it(`is aborted, and throws nothing, when ${ending}`, async (t) => {
      const [arrived, aborted] = [deferred(), deferred()]
      const slow = http.get('/api/slow', async ({ request }) => {
        request.signal.addEventListener('abort', aborted.resolve)
        arrived.resolve()
        await aborted
        return HttpResponse.text('too late')
      })
      const opened = await open(t, [slow])
      await opened.page.evaluate(() => void fetch('/api/slow').catch(() => {}))
      await arrived
      await end(opened)
      await aborted
      await opened.network.idle()
      assert.deepEqual(
        opened.site.requests.filter((line) => line.includes('slow')),
        [],
      )
    })
  }
})

describe('createWorker()', () => {
  it('mocks one page, with GraphQL at graphqlUrl and a jar that can be emptied', async (t) => {
    const { context, page, ask } = await open(t)
    const worker = await createWorker(page, [book], { graphqlUrl: '/api/gql' })
    assert.deepEqual(
      [await ask('/api/gql', QUERY), await ask('/api/other', QUERY)],
      ['{"data":{"id":1}}', 'real'],
    )
    await worker.use(
      http.get('https://api.test/', ({ cookies }) =>
        HttpResponse.text(cookies.user ?? 'nobody', { headers: { 'set-cookie': 'user=ada' } }),
      ),
    )
    assert.deepEqual(
      [await ask('https://api.test/'), await ask('https://api.test/')],
      ['nobody', 'ada'],
    )
    worker.resetCookieStore()
    assert.equal(await ask('https://api.test/'), 'nobody')

    const other = await context.newPage()
    await other.goto('/')
    assert.equal(await other.evaluate(fetchText, ['/api/gql', QUERY]), 'real')
  })

  it('leaves the first page load alone, unless waitForPageLoad is false', async (t) => {
    const { context } = await open(t)
    for (const [waitForPageLoad, first] of [
      [true, 'app'],
      [false, 'mocked'],
    ]) {
      const page = await context.newPage()
      await createWorker(page, [http.get('/', () => HttpResponse.html('<h1>mocked</h1>'))], {
        waitForPageLoad,
      })
      await page.goto('/')
      assert.equal(await page.locator('h1').textContent(), first)
      await page.reload()
      assert.equal(await page.locator('h1').textContent(), 'mocked')
    }
  })
})
