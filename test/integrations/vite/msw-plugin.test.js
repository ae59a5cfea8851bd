import assert from 'node:assert/strict'
import { existsSync, readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { after, describe, test } from 'node:test'
import { pathToFileURL } from 'node:url'
import * as vite8 from 'vite'
import * as vite5 from 'vite5'
import * as vite6 from 'vite6'
import { msw } from '../../../dist/vite.mjs'
import { launchChromium } from '../../support/browsers.js'
import { createProject } from './project.js'

const LOOPBACK = { host: '127.0.0.1', port: 0 }

const START = `
  const { network } = await import('virtual:msw')
  const { handlers } = await import('./mocks.js')
  network.configure({ handlers, context: { quiet: true } })
  await network.enable()
  globalThis.network = network`

const mocks = (text) => `
  import { http, HttpResponse } from 'msw'
  export const handlers = [http.get('*/api/user', () => HttpResponse.text('${text}'))]`

const browser = await launchChromium()
after(() => browser.close())

/** A project that has standin installed as `msw`, and the configuration that builds it. */
function setUp(start, { options = {}, ...config } = {}) {
  const project = createProject(
    {
      'vite.config.js': `import { msw } from 'msw/vite'\nexport default { plugins: [msw(${JSON.stringify(options)})] }`,
      'src/mocks.js': mocks('Ada'),
      'src/main.js': `globalThis.started = (async () => {${start}})()`,
    },
    'msw',
  )
  // Vite sets NODE_ENV for the whole process, and its next run would keep that.
  delete process.env.NODE_ENV
  return {
    ...project,
    config: { root: project.root, logLevel: 'silent', appType: 'mpa', ...config },
  }
}

async function visit(t, server) {
  const page = await browser.newPage()
  t.after(() => page.close())
  await page.goto(server.resolvedUrls.local[0])
  await page.evaluate(() => window.started)
  const user = () =>
    page.evaluate(() => fetch('/api/user').then((it) => (it.ok ? it.text() : it.status)))
  return { page, user }
}

const workerPath = () => new URL(navigator.serviceWorker.controller.scriptURL).pathname

for (const vite of [vite8, vite6, vite5]) {
  async function serve(t, config) {
    // Discovering a dependency late would reload the page in mid-test.
    const optimizeDeps = { noDiscovery: true, include: ['msw'] }
    const server = await vite.createServer({
      ...config,
      optimizeDeps,
      // Nor may a late event about the files that the test has just written.
      server: { ...LOOPBACK, watch: null, hmr: false },
    })
    t.after(() => server.close())
    return server.listen()
  }

  describe(`msw() in Vite ${vite.version}`, () => {
    test('virtual:msw mocks a page under a base, and takes new handlers while it runs', async (t) => {
      const { page, user } = await visit(t, await serve(t, setUp(START, { base: '/shop/' }).config))
      assert.deepEqual(
        [await user(), await page.evaluate(workerPath)],
        ['Ada', '/shop/mockServiceWorker.js'],
      )
      await page.evaluate(async () => {
        const handlers = network.listHandlers()
        network.configure({ handlers: [] })
        await network.enable()
        window.without = (await fetch('/api/user')).status
        network.use(...handlers)
      })
      assert.deepEqual([await page.evaluate('without'), await user()], [404, 'Ada'])
      await page.evaluate(() => network.disable())
      assert.deepEqual([await page.evaluate('network.readyState'), await user()], [0, 404])
    })

    test('createDefaultNetworkOptions moves the worker', async (t) => {
      const { config, root, write } = setUp(`
        const { createDefaultNetworkOptions } = await import('msw/browser')
        ;(await import('virtual:msw')).network.configure(createDefaultNetworkOptions('/moved.js'))
        ${START}`)
      write(
        'public/moved.js',
        readFileSync(join(root, 'node_modules/msw/dist/worker/mockServiceWorker.js')),
      )
      const { page, user } = await visit(t, await serve(t, config))
      assert.deepEqual([await user(), await page.evaluate(workerPath)], ['Ada', '/moved.js'])
    })

    test('virtual:msw mocks the server, and a reload leaves no old handlers behind', async (t) => {
      const { config, write } = setUp(START)
      const server = await serve(t, config)
      const load = async () => (await server.ssrLoadModule('/src/main.js'), globalThis.started)
      const user = async () => (await fetch('https://api.test/api/user')).text()
      t.after(() => globalThis.network.disable())
      await load()
      const first = globalThis.network
      assert.equal(await user(), 'Ada')
      write('src/mocks.js', mocks('Grace'))
      server.moduleGraph.invalidateAll()
      await load()
      assert.deepEqual([await user(), first.readyState], ['Grace', 0])
    })

    test('a build that imports it mocks too, with a relative base', async (t) => {
      const { config } = setUp(START, { base: './' })
      await vite.build(config)
      const server = await vite.preview({ ...config, base: '/shop/', preview: LOOPBACK })
      t.after(() => server.close())
      const { page, user } = await visit(t, server)
      assert.deepEqual(
        [await user(), await page.evaluate(workerPath)],
        ['Ada', '/shop/mockServiceWorker.js'],
      )
    })

    test('a server build that imports it mocks, and has no worker', async (t) => {
      const { config, root } = setUp(START, { build: { ssr: 'src/main.js' } })
      await vite.build(config)
      await import(pathToFileURL(join(root, 'dist/main.js')))
      await globalThis.started
      t.after(() => globalThis.network.disable())
      assert.equal(await (await fetch('https://api.test/api/user')).text(), 'Ada')
      assert.ok(!existsSync(join(root, 'dist/mockServiceWorker.js')))
    })

    test('behind import.meta.env.DEV, nothing reaches the build', async () => {
      const { config, root } = setUp(`if (import.meta.env.DEV) {${START}}`)
      await vite.build(config)
      assert.deepEqual(readdirSync(join(root, 'dist')).sort(), ['assets', 'index.html'])
      assert.equal(readdirSync(join(root, 'dist/assets')).length, 1)
    })

    test('"worker-only" emits the worker, and has no virtual module', async () => {
      const options = { mode: 'worker-only' }
      const { config, root } = setUp('', { options })
      await vite.build(config)
      assert.ok(existsSync(join(root, 'dist/mockServiceWorker.js')))
      await assert.rejects(vite.build(setUp(START, { options }).config), /virtual:msw/)
    })
  })
}

test('a wrong mode is refused', () => {
  assert.throws(() => msw({ mode: 'worker' }), /must be "auto" or "worker-only"/)
})
