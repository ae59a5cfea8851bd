import assert from 'node:assert/strict'
import { readFileSync } from 'node:fs'
import { createRequire } from 'node:module'
import { join } from 'node:path'
import { describe, it } from 'node:test'
import { delay, fault, graphql, http, HttpResponse, passthrough } from 'standin'
import { createWorker, mockContext } from 'standin/playwright'
import { root } from '../../../scripts/setup.js'
import { deferred } from '../../support/mocking.js'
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

  it('shows handlers the content of a file that was chosen from the disk', async (t) => {
    const describeUpload = async ({ request }) => {
      const form = await request.formData()
      const file = form.get('file')
      return HttpResponse.json([form.get('title'), file.name, file.type, await file.text()])
    }
    const { page } = await open(t, [http.post('/api/upload', describeUpload)])
    await page.evaluate(() => {
      document.body.innerHTML =
        '<form><input name="title" value="é"><input name="file" type="file">'
    })
    const path = join(root, 'package.json')
    await page.setInputFiles('[type=file]', path)
    const answers = await page.evaluate(async () => {
      const init = { method: 'POST', body: new FormData(document.forms[0]) }
      const xhr = Object.assign(new XMLHttpRequest(), { responseType: 'json' })
      xhr.open('POST', '/api/upload')
      await new Promise((resolve) => ((xhr.onloadend = resolve), xhr.send(init.body)))
      const asked = [fetch('/api/upload', init), fetch(new Request('/api/upload', init))]
      return [xhr.response, ...(await Promise.all(asked.map(async (it) => (await it).json())))]
    })
    const expected = ['é', 'package.json', 'application/json', readFileSync(path, 'utf8')]
    assert.deepEqual(answers, [expected, expected, expected])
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

  it('lets a strict mock’s misses reach the user’s routes, and refuses what they leave', async (t) => {
    t.mock.method(console, 'error', () => {})
    const prepare = async (context) => {
      await context.route('**/api/{mine,both}', (it) => it.fulfill({ body: 'earlier' }))
      await context.route('**/api/blocked', (it) => it.abort())
      await context.route('**/api/allowed', (it) => it.continue())
      await context.route('**/*', (it) => it.fallback())
    }
    const handlers = [say('/api/both', 'mocked'), http.get('/api/passed', passthrough)]
    const { ask, page, network, site } = await open(t, handlers, {
      prepare,
      onUnhandledRequest: 'error',
    })
    await page.route('**/api/later', (it) => it.fulfill({ body: 'later' }))
    const expected = {
      mine: 'earlier',
      both: 'mocked',
      blocked: 'failed',
      allowed: 'real',
      passed: 'real',
      later: 'later',
    }
    const answers = await Promise.all(Object.keys(expected).map((it) => ask(`/api/${it}`)))
    assert.deepEqual(answers, Object.values(expected))
    assert.equal(await (await network.waitForRequest('/api/mine')).response.text(), 'earlier')
    await network.idle()
    network.verify()

    assert.equal(await ask('/api/none'), 'failed')
    assert.throws(network.verify, /No handler matched GET .*\/api\/none/)
    assert.ok(!site.requests.includes('GET /api/none'))
    await network.close()
    assert.deepEqual([await ask('/api/both'), await ask('/api/none')], ['earlier', 'real'])
  })

  it('sends nothing out that the user’s route gives up after a reset', async (t) => {
    const [arrived, wasReset] = [deferred(), deferred()]
    const hold = async (route) => (arrived.resolve(), await wasReset, route.fallback())
    const prepare = (context) => context.route('**/api/held', hold)
    const { ask, network } = await open(t, [], { prepare, onUnhandledRequest: 'error' })
    const answer = ask('/api/held')
    await arrived
    network.reset()
    wasReset.resolve()
    assert.equal(await answer, 'failed')
    network.verify()
  })

  it('lets a page load its own files under any name when it is strict', async (t) => {
    t.mock.method(console, 'error', () => {})
    const { page, network, site } = await open(t, [], { onUnhandledRequest: 'error' })
    const load = ([tag, src]) =>
      new Promise((resolve) => {
        const [onload, onerror] = [() => resolve(), () => resolve()]
        document.body.append(Object.assign(document.createElement(tag), { onload, onerror, src }))
      })
    await page.evaluate(load, ['script', '/src/App.vue'])
    await page.evaluate(load, ['img', '/_next/image'])
    assert.deepEqual(site.requests, ['GET /', 'GET /src/App.vue', 'GET /_next/image'])
    network.verify()
    await page.evaluate(load, ['img', 'https://tracker.test/pixel'])
    assert.throws(network.verify, /tracker.test\/pixel/)
  })

  it('reaches the app’s own API through a last handler when it is strict', async (t) => {
    t.mock.method(console, 'error', () => {})
    const handlers = [say('/api/user', 'mocked'), http.all('/*', passthrough)]
    const { ask, network } = await open(t, handlers, { onUnhandledRequest: 'error' })
    assert.deepEqual([await ask('/api/user'), await ask('/api/other')], ['mocked', 'real'])
    network.verify()
    await ask('https://api.test/other')
    assert.throws(network.verify, /api.test\/other/)
  })

  it('keeps its journal once it has ended', async (t) => {
    for (const end of [({ network }) => network.close(), ({ context }) => context.close()]) {
      const opened = await open(t, [say('/api/user', 'mocked')])
      await opened.ask('/api/user')
      await end(opened)
      const bodies = opened.network.requests('/api/user').map(({ response }) => response.text())
      assert.deepEqual(await Promise.all(bodies), ['mocked'])
      opened.network.verify({ unused: true })
    }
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

  // Left to itself, Chromium sends a closing page's requests on about half of the time.
  it('never reaches the network from any of many pages that close', async (t) => {
    let arrived
    const { context, site } = await open(t, [
      http.get('/api/slow', () => (arrived.resolve(), delay('infinite'))),
    ])
    for (let count = 0; count < 12; count++) {
      arrived = deferred()
      const page = await context.newPage()
      await page.goto('/')
      await page.evaluate(() => void fetch('/api/slow').catch(() => {}))
      await arrived
      await page.close()
    }
    assert.deepEqual([...new Set(site.requests)], ['GET /'])
  })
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
