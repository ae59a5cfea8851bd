import assert from 'node:assert/strict'
import { spawnSync } from 'node:child_process'
import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs'
import { createRequire } from 'node:module'
import { join } from 'node:path'
import { after, describe, test } from 'node:test'
import * as vite8 from 'vite'
import * as vite4 from 'vite4'
import * as vite5 from 'vite5'
import * as vite6 from 'vite6'
import { msw, standin } from '../../../dist/vite.mjs'
import { launchChromium } from '../../support/browsers.js'
import { createProject, handlersFor, page as pageHtml } from './project.js'

const WORKER = readFileSync(
  new URL('../../../dist/worker/mockServiceWorker.js', import.meta.url),
  'utf8',
)
const HANDLERS = { handlers: 'src/mocks' }
const LOOPBACK = { host: '127.0.0.1', port: 0 }

const browser = await launchChromium()
after(() => browser.close())

async function visit(t, { url, edit }) {
  const context = await browser.newContext()
  t.after(() => context.close())
  const page = await context.newPage()
  const seen = { loads: 0, problems: [] }
  page.on('request', (request) => request.isNavigationRequest() && seen.loads++)
  page.on('pageerror', (error) => seen.problems.push(error.message))
  page.on('console', (line) => line.type() === 'warning' && seen.problems.push(line.text()))
  await page.goto(url)
  return { page, seen, edit, get: (name) => page.evaluate((path) => window.get(path), name) }
}

const firstAnswer = (page) => page.evaluate(() => window.firstAnswer)
const workerPath = (page) =>
  page.evaluate(() => new URL(navigator.serviceWorker.controller.scriptURL).pathname)
const consoleLine = (page, text) =>
  page.waitForEvent('console', (line) => line.text().includes(text))

function readOutput(root) {
  const entries = readdirSync(join(root, 'dist'), { recursive: true, withFileTypes: true })
  const files = entries.filter((entry) => entry.isFile())
  return files.map(({ name, parentPath }) => [name, readFileSync(join(parentPath, name), 'utf8')])
}

for (const vite of [vite8, vite6, vite5]) {
  /** Uses the plugin from the project's own copy, through a configuration file. */
  function configure({ root, write }, options, config = {}, name = 'standin') {
    const plugins = options ? `[standin(${JSON.stringify(options)})]` : '[]'
    write(
      'vite.config.js',
      `import { standin } from '${name}/vite'\nexport default { plugins: ${plugins} }`,
    )
    return { root, logLevel: 'silent', appType: 'mpa', ...config }
  }

  // Vite sets NODE_ENV for the whole process, and its next run would keep that.
  function build(config) {
    delete process.env.NODE_ENV
    return vite.build(config)
  }

  async function serve(t, config) {
    delete process.env.NODE_ENV
    const server = await vite.createServer({ ...config, server: { ...LOOPBACK, watch: null } })
    t.after(() => server.close())
    await server.listen()
    // The test reports its edits, because a file watcher drops one that follows another closely.
    const edit = (name, code) => {
      writeFileSync(join(config.root, name), code)
      server.watcher.emit('change', join(config.root, name))
    }
    return { url: server.resolvedUrls.local[0], edit }
  }

  async function buildAndServe(t, config, servedAt = config.base) {
    await build(config)
    const server = await vite.preview({ ...config, base: servedAt, preview: LOOPBACK })
    t.after(() => server.close())
    return server.resolvedUrls.local[0]
  }

  describe(`Vite ${vite.version}`, () => {
    for (const base of ['/', '/shop/']) {
      test(`dev under ${base}: the app’s first request is mocked, through the worker`, async (t) => {
        const project = createProject({ 'public/mockServiceWorker.js': '// stale' })
        const { page, seen } = await visit(
          t,
          await serve(t, configure(project, HANDLERS, { base })),
        )
        assert.equal(await firstAnswer(page), 'Ada')
        assert.equal(await workerPath(page), `${base}mockServiceWorker.js`)
        assert.equal(await page.evaluate(() => window.sawContentLoaded), true)
        assert.deepEqual(seen, { loads: 1, problems: [] })
      })
    }

    test('dev: an edit replaces the handlers without a reload, and a broken one changes nothing', async (t) => {
      const project = createProject({
        'src/mocks.ts': `export { handlers as default } from './users.js'`,
        'src/users.js': handlersFor({ user: 'Ada', old: 'here' }),
      })
      const { page, seen, get, edit } = await visit(t, await serve(t, configure(project, HANDLERS)))
      async function answersAfter(code) {
        const updated = consoleLine(page, 'hot updated')
        edit('src/users.js', code)
        await updated
        return [await get('user'), await get('old')]
      }
      assert.equal(await get('old'), 'here')
      assert.deepEqual(await answersAfter(handlersFor({ user: 'Grace' })), ['Grace', 404])
      assert.deepEqual(await answersAfter(handlersFor({}, 'throw Error()')), ['Grace', 404])
      assert.deepEqual(await answersAfter(handlersFor({})), [404, 404])
      assert.equal(seen.loads, 1)
    })

    test('dev: the panel’s choices outlast an edit, and hold for the first request after a reload', async (t) => {
      const mocks = (user) =>
        handlersFor(
          { user, team: `${user}’s` },
          `export const scenarios = { gone: http.get('/api/team', () => HttpResponse.text('gone')) }`,
        )
      const project = createProject({ 'src/mocks.ts': mocks('Ada') })
      const config = configure(project, { ...HANDLERS, devtools: true })
      const { page, seen, get, edit } = await visit(t, await serve(t, config))
      await page.getByRole('button', { name: 'standin' }).click()
      await page.getByRole('tab', { name: 'Handlers' }).click()
      await page.getByLabel('Force GET /api/user').selectOption('503')
      await page.getByRole('combobox', { name: 'Scenario' }).selectOption('gone')

      const updated = consoleLine(page, 'hot updated')
      edit('src/mocks.ts', mocks('Grace'))
      await updated
      assert.deepEqual([await get('user'), await get('team'), seen.loads], [503, 'gone', 1])
      await page.reload()
      assert.equal(await firstAnswer(page), 503)

      await page.getByRole('switch', { name: 'Offline' }).check()
      await page.reload()
      assert.equal(await page.evaluate(() => firstAnswer.catch(({ name }) => name)), 'TypeError')
      await page.getByRole('button', { name: 'Clear all' }).click()
      assert.deepEqual([await get('user'), await get('team')], ['Grace', 'Grace’s'])
    })

    test('dev: startOptions reach start(), and changing them reloads the page', async (t) => {
      const withOnly = (name) =>
        handlersFor({ user: 'Ada', team: 'A' }, `export const startOptions = { only: [/${name}/] }`)
      const project = createProject({ 'src/mocks.ts': withOnly('user') })
      const { page, get, edit } = await visit(t, await serve(t, configure(project, HANDLERS)))
      assert.deepEqual([await get('user'), await get('team')], ['Ada', 404])
      const reloaded = page.waitForEvent('load')
      edit('src/mocks.ts', withOnly('team'))
      await reloaded
      assert.deepEqual([await get('user'), await get('team')], [404, 'A'])
    })

    test('dev: strict mode refuses the app’s requests, and not Vite’s modules', async (t) => {
      const strict = `export const startOptions = { onUnhandledRequest: 'error' }`
      const project = createProject({
        'src/mocks.ts': handlersFor({ user: 'Ada' }, strict),
        'src/lazy.ts': `export default 'loaded'`,
      })
      const { page, get, edit } = await visit(t, await serve(t, configure(project, HANDLERS)))
      await assert.rejects(get('missing'), /Failed to fetch/)
      assert.equal(await page.evaluate(`import('/src/lazy.ts').then((it) => it.default)`), 'loaded')
      const updated = consoleLine(page, 'hot updated')
      edit('src/mocks.ts', handlersFor({ user: 'Grace' }, strict))
      await updated
      assert.equal(await get('user'), 'Grace')
    })

    test('dev: a handler is declared at the line of its source file, after an edit too', async (t) => {
      // Compiling takes the type and the blank lines away.
      const mocks = (padding) => `${padding}import { http, HttpResponse } from 'standin'
type User = {
  name: string
}


export const handlers = [
  http.get('/api/user', () => HttpResponse.json<User>({ name: 'Ada' })),
]`
      const project = createProject({ 'src/mocks.ts': mocks('') })
      const { page, get, edit } = await visit(t, await serve(t, configure(project, HANDLERS)))
      async function declaredAt() {
        const warning = consoleLine(page, '/api/usr')
        await get('usr')
        return /declared at (\S+)/.exec((await warning).text())[1]
      }
      assert.equal(await declaredAt(), 'src/mocks.ts:8:8')
      const updated = consoleLine(page, 'hot updated')
      edit('src/mocks.ts', mocks('\n\n'))
      await updated
      assert.equal(await declaredAt(), 'src/mocks.ts:10:8')
    })

    test('dev: an edit to handlers outside Vite’s root needs no reload either', async (t) => {
      const project = createProject({
        'app/index.html': pageHtml,
        'app/src/main.js': `window.get = (name) => fetch('/api/' + name).then((it) => it.text())`,
      })
      const config = configure(project, { handlers: '../src/mocks.ts' })
      const configFile = join(project.root, 'vite.config.js')
      const server = await serve(t, { ...config, configFile, root: join(project.root, 'app') })
      const { page, seen, get, edit } = await visit(t, server)
      const updated = consoleLine(page, 'hot updated')
      edit('../src/mocks.ts', handlersFor({ user: 'Grace' }))
      await updated
      assert.deepEqual([await get('user'), seen.loads], ['Grace', 1])
    })

    test('dev: Vite has no complaint about the page', async (t) => {
      const complaints = []
      const complain = (line) => complaints.push(line)
      const customLogger = { ...vite.createLogger('silent'), warn: complain, error: complain }
      const config = configure(createProject(), HANDLERS, { customLogger })
      const { page } = await visit(t, await serve(t, config))
      assert.equal(await firstAnswer(page), 'Ada')
      assert.deepEqual(complaints, [])
    })

    test('an app may start the worker itself, and its build holds none of that', async (t) => {
      const project = createProject({
        'src/main.js': `
          async function start() {
            if (import.meta.env.DEV) {
              const { setupWorker } = await import('standin/browser')
              const { handlers } = await import('./mocks.ts')
              const url = import.meta.env.BASE_URL + 'mockServiceWorker.js'
              await setupWorker(...handlers).start({ serviceWorker: { url } })
            }
            return (await fetch('/api/user')).text()
          }
          window.firstAnswer = start()`,
      })
      const config = configure(project, {}, { base: '/shop/' })
      const { page } = await visit(t, await serve(t, config))
      assert.equal(await firstAnswer(page), 'Ada')
      assert.equal(await workerPath(page), '/shop/mockServiceWorker.js')
      await build(config)
      assert.doesNotMatch(readOutput(project.root).join(), /standin|mockServiceWorker|Ada/)
    })

    test('dev: without handlers it serves the worker and leaves the page alone', async (t) => {
      const { url } = await serve(t, configure(createProject(), {}))
      assert.equal(await (await fetch(`${url}mockServiceWorker.js?v=1`)).text(), WORKER)
      assert.doesNotMatch(await (await fetch(url)).text(), /standin|html-proxy/)
    })

    test('dev: it works when the package is installed as msw', async (t) => {
      const mocks = handlersFor({ user: 'Ada' }).replace(`'standin'`, `'msw'`)
      const project = createProject({ 'src/mocks.ts': mocks }, 'msw')
      const { page } = await visit(t, await serve(t, configure(project, HANDLERS, {}, 'msw')))
      assert.equal(await firstAnswer(page), 'Ada')
    })

    test('dev: a module that exports no handlers says so', async (t) => {
      const project = createProject({ "src/it's `${a}`.js": 'export const other = []' })
      const config = configure(project, { handlers: "src/it's `${a}`.js" })
      const { seen } = await visit(t, await serve(t, config))
      assert.match(seen.problems.join(), /"src\/it's `\$\{a\}`.js" exports no handlers/)
    })

    test('dev: the app waits for a top-level await and the worker, so images and EventSource are mocked', async (t) => {
      const project = createProject({
        'src/mocks.ts': `
          import { http } from 'standin'
          // It goes on only once the gate has been through a round, so the app had its chance.
          await new Promise((resolve) =>
            new PerformanceObserver((list) => {
              if (list.getEntries().some(({ name }) => name.includes('gate.js'))) resolve()
            }).observe({ type: 'resource', buffered: true }),
          )
          const typed = (type, body) => () => new Response(body, { headers: { 'content-type': type } })
          export const handlers = [
            http.get('/api/logo', typed('image/svg+xml', '<svg xmlns="http://www.w3.org/2000/svg" width="7" height="1"/>')),
            http.get('/api/events', typed('text/event-stream', 'data: mock\\n\\n')),
          ]`,
        'src/main.js': `
          const image = Object.assign(new Image(), { src: '/api/logo' })
          const source = new EventSource('/api/events')
          window.firstAnswer = Promise.all([
            image.decode().then(() => image.naturalWidth, () => 'missed'),
            new Promise((resolve) => (source.onmessage = source.onerror = ({ data }) => resolve(data))),
          ])`,
      })
      const config = configure(project, HANDLERS, { base: '/shop/' })
      const { page, seen } = await visit(t, await serve(t, config))
      assert.deepEqual(await firstAnswer(page), [7, 'mock'])
      await page.reload()
      assert.deepEqual(await firstAnswer(page), [7, 'mock'])
      assert.deepEqual(seen.problems, [])
    })

    const hindrances = {
      'does not parse': 'export const = 1',
      throws: 'throw new Error()',
      'has a bad option': handlersFor({}, 'export const startOptions = { quite: true }'),
      'answers everything': `import { http } from 'standin'
        export const handlers = [http.post('*', () => new Response())]`,
    }
    for (const [problem, code] of Object.entries(hindrances)) {
      test(`dev: the app is let go when the handlers module ${problem}`, async (t) => {
        const project = createProject({ 'src/mocks.ts': code })
        const { page } = await visit(t, await serve(t, configure(project, HANDLERS)))
        assert.equal(await firstAnswer(page), 404)
        const rounds = await page.evaluate(() =>
          performance.getEntriesByType('resource').map(({ name }) => name),
        )
        assert.doesNotMatch(rounds.join(), /round=120/)
      })
    }

    test('dev: the app is not kept back for ever', async (t) => {
      const { url } = await serve(t, configure(createProject(), HANDLERS))
      const gate = async (round) =>
        (await fetch(`${url}@standin/gate.js?page=a&round=${round}`)).text()
      assert.equal(await gate(119), 'import "/@standin/gate.js?page=a&round=120"')
      assert.equal(await gate(120), '')
    })

    test('dev: handlers that are ready only after the app was let go are reported', async (t) => {
      const wait = `
        fetch(document.getElementById('standin-gate').src, { method: 'POST' })
        await new Promise((resolve) => addEventListener('DOMContentLoaded', resolve))`
      const project = createProject({ 'src/mocks.ts': handlersFor({ user: 'Ada' }, wait) })
      const { seen, get } = await visit(t, await serve(t, configure(project, HANDLERS)))
      assert.equal(await get('user'), 'Ada')
      assert.match(seen.problems.join(), /waiting at a top-level await/)
    })

    test('includeInBuild: the app waits for a top-level await in the handlers module', async (t) => {
      const wait = `await new Promise((resolve) => addEventListener('DOMContentLoaded', resolve))`
      const project = createProject({ 'src/mocks.ts': handlersFor({ user: 'Ada' }, wait) })
      const config = configure(
        project,
        { ...HANDLERS, includeInBuild: true },
        { build: { target: 'es2022' } },
      )
      const { page } = await visit(t, { url: await buildAndServe(t, config) })
      assert.equal(await firstAnswer(page), 'Ada')
    })

    test('a handlers module that does not exist stops Vite', async (t) => {
      const config = configure(createProject(), { handlers: 'src/moks', includeInBuild: true })
      await assert.rejects(serve(t, config), /found no module at .*moks/)
      await assert.rejects(build(config), /found no module at .*moks/)
    })

    test('build: the output is the same as without the plugin', async () => {
      const project = createProject()
      await build(configure(project, undefined))
      const without = readOutput(project.root)
      await build(configure(project, HANDLERS))
      assert.deepEqual(readOutput(project.root), without)
    })

    test('build: a worker file in the public folder is pointed out', async () => {
      const warnings = []
      const customLogger = { ...vite.createLogger('silent'), warn: (line) => warnings.push(line) }
      const project = createProject({ 'public/mockServiceWorker.js': '// stale' })
      await build(configure(project, HANDLERS, { customLogger }))
      assert.match(warnings.join(), /mockServiceWorker.js will be copied into this build/)
    })

    for (const base of ['/shop/', './']) {
      test(`includeInBuild with base ${base}: a nested page is mocked`, async (t) => {
        const project = createProject({
          'admin/index.html': pageHtml,
          'public/mockServiceWorker.js': '// stale',
        })
        const input = ['index.html', 'admin/index.html'].map((name) => join(project.root, name))
        const options = { ...HANDLERS, includeInBuild: true }
        const config = configure(project, options, { base, build: { rollupOptions: { input } } })
        const { page, seen } = await visit(t, {
          url: `${await buildAndServe(t, config, '/shop/')}admin/`,
        })
        assert.equal(await firstAnswer(page), 'Ada')
        assert.equal(await workerPath(page), '/shop/mockServiceWorker.js')
        assert.deepEqual(seen, { loads: 1, problems: [] })
      })
    }

    test('includeInBuild: a server build gets no worker', async () => {
      const project = createProject()
      const ssr = { ssr: 'src/main.js', ssrEmitAssets: true }
      await build(configure(project, { includeInBuild: true }, { build: ssr }))
      assert.equal(existsSync(join(project.root, 'dist', 'main.js')), true)
      assert.equal(existsSync(join(project.root, 'dist', 'mockServiceWorker.js')), false)
    })
  })
}

test('the CommonJS build finds the worker too', async () => {
  const { root } = createProject()
  const plugin = createRequire(join(root, 'index.js'))('standin/vite').standin
  const plugins = [plugin({ includeInBuild: true })]
  await vite8.build({ root, plugins, logLevel: 'silent' })
  assert.equal(readFileSync(join(root, 'dist', 'mockServiceWorker.js'), 'utf8'), WORKER)
})

test('Vite 4 is told to upgrade, by either plugin', async () => {
  const { root } = createProject()
  for (const plugin of [standin, msw]) {
    const config = { root, plugins: [plugin()], logLevel: 'silent' }
    await assert.rejects(vite4.build(config), /needs Vite 5 or later/)
  }
})

test('a wrong option is refused', () => {
  assert.throws(() => standin({ handler: 'a' }), /Did you mean "handlers"/)
  assert.throws(() => standin({ handlers: [] }), /must be the path of a module/)
})

test('the plugin and its hooks fit Vite’s types', () => {
  const tsc = join(
    import.meta.dirname,
    '..',
    '..',
    '..',
    'node_modules',
    'typescript',
    'bin',
    'tsc',
  )
  const { status, stdout } = spawnSync(process.execPath, [tsc, '-p', import.meta.dirname])
  assert.deepEqual([status, String(stdout)], [0, ''])
})

test('the panel needs the plugin to start the worker', () => {
  assert.throws(() => standin({ devtools: true }), /needs "handlers".*mountDevtools\(worker\)/)
})
