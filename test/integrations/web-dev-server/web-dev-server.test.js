import assert from 'node:assert/strict'
import { mkdtempSync, readFileSync, rmSync } from 'node:fs'
import { createRequire } from 'node:module'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { after, before, describe, test } from 'node:test'
import { mockRollupPlugin, registerMockRoutes } from 'standin/web-dev-server'
import { serveFolder } from '../../../scripts/serve-folder.js'
import { launchChromium, pathOf } from '../../support/browsers.js'
import { example } from '../../support/example.js'

const project = example('examples/web-test-runner')
const require = createRequire(join(project.folder, 'package.json'))

let browser
before(async () => (browser = await launchChromium()))
after(() => browser.close())

async function open(t, url) {
  const page = await browser.newPage()
  t.after(() => page.close())
  await page.goto(url)
  return page
}

function temporaryFolder(t) {
  const folder = mkdtempSync(join(tmpdir(), 'standin-rollup-'))
  t.after(() => rmSync(folder, { recursive: true, force: true }))
  return folder
}

async function assertMockedByWorker(page, workerUrl) {
  await page.getByText('Emma, Ulysses').waitFor()
  assert.equal(await page.evaluate(() => navigator.serviceWorker.controller.scriptURL), workerUrl)
}

test('Web Test Runner passes the example’s tests', async () => {
  const env = { CHROME_PATH: pathOf('Chromium') }
  const { status, output } = await project.start('@web/test-runner/dist/bin.js', [], env).exited
  assert.match(output, /2 passed, 0 failed/)
  assert.doesNotMatch(output, /\[standin\]|404/)
  assert.equal(status, 0)
})

describe('under Web Dev Server', () => {
  let server, demo
  before(async () => {
    const { default: config } =
      await import('../../../examples/web-test-runner/web-dev-server.config.js')
    // In this process, because its command line does not tell which free port it got.
    server = await require('@web/dev-server').startDevServer({
      config: { ...config, rootDir: project.folder, hostname: '127.0.0.1', port: 0 },
      readCliArgs: false,
      readFileConfig: false,
      logStartMessage: false,
      autoExitProcess: false,
    })
    demo = `http://127.0.0.1:${server.server.address().port}/demo/`
  })
  after(() => server.stop())

  async function inDemo(t, code) {
    const page = await open(t, demo)
    await page.getByText('Emma, Ulysses').waitFor()
    await page.evaluate(async () => {
      Object.assign(globalThis, await import('/node_modules/standin/dist/web-dev-server.mjs'))
      globalThis.mock = (endpoint, text) => ({
        method: 'get',
        endpoint,
        handler: () => new Response(text),
      })
      globalThis.ask = (path) => fetch(path).then((it) => (it.ok ? it.text() : it.status))
    })
    return page.evaluate(code)
  }

  test('a page in a folder is mocked through the worker', async (t) => {
    await assertMockedByWorker(await open(t, demo), `${demo}mockServiceWorker.js`)
  })

  test('each call replaces the mocks, and takes arrays of any depth', async (t) => {
    const answers = await inDemo(t, async () => {
      registerMockRoutes([[mock('/a', 'A')], [[mock('/b', 'B')]]], mock('/c', 'C'))
      const first = await Promise.all(['/a', '/b', '/c', '/api/books'].map(ask))
      registerMockRoutes()
      return [...first, await ask('/a')]
    })
    assert.deepEqual(answers, ['A', 'B', 'C', 404, 404])
  })

  test('a request that is pending ends with its mocks', async (t) => {
    const outcome = await inDemo(t, async () => {
      const { promise: arrived, resolve } = Promise.withResolvers()
      registerMockRoutes({
        method: 'get',
        endpoint: '/a',
        handler: () => new Promise(() => resolve()),
      })
      const pending = ask('/a').catch(() => 'failed')
      await arrived
      registerMockRoutes(mock('/a', 'A'))
      return [await pending, await ask('/a')]
    })
    assert.deepEqual(outcome, ['failed', 'A'])
  })

  test('a mistake throws at once, and the mocks stay', async (t) => {
    const [code, answer] = await inDemo(t, async () => {
      try {
        registerMockRoutes([undefined])
      } catch (error) {
        return [error.code, await ask('/api/books')]
      }
    })
    assert.deepEqual([code, answer], ['ERR_STANDIN_INVALID_HANDLER', '["Emma","Ulysses"]'])
  })

  test('a worker that was started with options keeps them', async (t) => {
    const outcome = await inDemo(t, async () => {
      await getWorker().stop()
      const started = getWorker().start({ onUnhandledRequest: 'error' })
      await registerMockRoutes(mock('/a', 'A'))
      return [await ask('/a'), await ask('/b').catch(() => 'refused'), (await started).scope]
    })
    assert.deepEqual(outcome, ['A', 'refused', demo])
  })

  test('pages that run side by side neither see nor clear each other’s cookies', async (t) => {
    const context = await browser.newContext()
    t.after(() => context.close())
    async function openWithLogin() {
      const page = await context.newPage()
      await page.goto(demo)
      await page.getByText('Emma, Ulysses').waitFor()
      await page.evaluate(async () => {
        const { registerMockRoutes } = await import('/node_modules/standin/dist/web-dev-server.mjs')
        const { http, HttpResponse } = await import('/node_modules/standin/dist/index.mjs')
        const headers = { 'set-cookie': 'session=ada; HttpOnly' }
        await registerMockRoutes(
          http.get('/login', () => new HttpResponse(null, { headers })),
          http.get('/me', ({ cookies }) => HttpResponse.text(cookies.session ?? 'stranger')),
        )
      })
      return (path) => page.evaluate((it) => fetch(it).then((answer) => answer.text()), path)
    }
    const first = await openWithLogin()
    await first('/login')
    const second = await openWithLogin()
    assert.deepEqual([await first('/me'), await second('/me')], ['ada', 'stranger'])
  })

  test('?bypass-sw switches the mocks off, whoever starts the worker', async (t) => {
    const page = await open(t, `${demo}?bypass-sw`)
    await page.getByText('The library is down.').waitFor()
    const status = await page.evaluate(async () => {
      const { getWorker } = await import('/node_modules/standin/dist/web-dev-server.mjs')
      await getWorker().start({ onUnhandledRequest: 'error' })
      return (await fetch('/api/books')).status
    })
    assert.equal(status, 404)
  })
})

describe('with Rollup', () => {
  test('the example’s build is mocked under a sub-path', async (t) => {
    const out = temporaryFolder(t)
    const { status, output } = project.run('rollup/dist/bin/rollup', ['--config', '--dir', out])
    assert.equal(status, 0, output)
    const site = await serveFolder({ '/preview/7/': out })
    t.after(site.close)
    const base = `${site.url}preview/7/`
    await assertMockedByWorker(await open(t, base), `${base}mockServiceWorker.js`)
  })

  test('each page has the worker beside it, and runs the interceptor first, as written', async (t) => {
    const html = '<!-- <script> --><script>order.push("page")</script>'
    const pages = {
      resolveId: (id) => id,
      load: () => 'console.log()',
      generateBundle() {
        this.emitFile({ type: 'asset', fileName: 'a/b/index.html', source: Buffer.from(html) })
      },
    }
    const interceptor = 'order = ["</script><!-- $& é"]'
    const plugins = [mockRollupPlugin({ interceptor }), pages]
    const out = temporaryFolder(t)
    await (await require('rollup').rollup({ input: 'main', plugins })).write({ dir: out })

    const worker = readFileSync(require.resolve('standin/mockServiceWorker.js'), 'utf8')
    for (const folder of ['', 'a/b']) {
      assert.equal(readFileSync(join(out, folder, 'mockServiceWorker.js'), 'utf8'), worker)
    }
    const site = await serveFolder({ '/': out })
    t.after(site.close)
    const page = await open(t, `${site.url}a/b/`)
    assert.deepEqual(await page.evaluate(() => order), ['</script><!-- $& é', 'page'])
  })

  test('a misspelt option is refused', () => {
    assert.throws(() => mockRollupPlugin({ intercepter: '' }), /Did you mean "interceptor"/)
  })
})

test('in Node, registerMockRoutes() points to setupServer()', () => {
  assert.throws(registerMockRoutes, { code: 'ERR_STANDIN_WRONG_RUNTIME', message: /setupServer/ })
})
