// Each case runs in a page, once with standin and once with msw 1, through its own Service Worker.
import assert from 'node:assert/strict'
import { readFileSync } from 'node:fs'
import { after, describe, test } from 'node:test'
import { launchChromium } from '../../support/browsers.js'
import { startRealServer } from '../../support/real-server.js'

const read = (path) => readFileSync(new URL(path, import.meta.url))

const LIBRARIES = {
  standin: {
    folder: '../../../dist',
    workerFolder: '../../../dist/worker',
    load: async () => void (window.library = await import('/legacy.mjs')),
  },
  msw: {
    folder: 'node_modules/msw/lib',
    async load() {
      const script = Object.assign(document.createElement('script'), { src: '/iife/index.js' })
      await new Promise((resolve) => (document.head.appendChild(script).onload = resolve))
      window.library = window.MockServiceWorker
    },
  },
}

const browser = await launchChromium()
after(() => browser.close())

for (const [name, { folder, workerFolder = folder, load }] of Object.entries(LIBRARIES)) {
  const site = await startRealServer(({ url, method }) => {
    const { pathname } = new URL(url)
    if (pathname.startsWith('/api/')) return Response.json({ real: method })
    const isScript = /\.m?js$/.test(pathname)
    const headers = { 'content-type': isScript ? 'text/javascript' : 'text/html' }
    const from = pathname === '/mockServiceWorker.js' ? workerFolder : folder
    return new Response(isScript ? read(from + pathname) : '<!doctype html>', { headers })
  })
  after(site.close)

  async function inPage(t, run) {
    const context = await browser.newContext()
    t.after(() => context.close())
    const page = await context.newPage()
    await page.goto(site.origin)
    await page.evaluate(load)
    return page.evaluate(`(${run})(window.library)`)
  }

  describe(`${name} in Chromium`, () => {
    test('rest: bodies, once, cookies, errors and the real network', async (t) => {
      const outcome = await inPage(t, async ({ rest, setupWorker }) => {
        await setupWorker(
          rest.post('/api/echo/:id', (req, res, ctx) =>
            res(ctx.status(201), ctx.delay(1), ctx.json([req.params.id, req.body])),
          ),
          rest.post('/api/form', async ({ body }, res, ctx) =>
            res(ctx.json([body.tag, body.file.name, await body.file.text()])),
          ),
          rest.get('/api/once', (_, res, ctx) => res.once(ctx.json('once'))),
          rest.get('/api/auth/login', (_, res, ctx) => res(ctx.cookie('id', '7'), ctx.json('in'))),
          rest.get('/api/me', (req, res, ctx) => res(ctx.json(req.cookies))),
          rest.get('/api/cut', (_, res) => res.networkError('cut')),
          rest.put('/api/pass', (req) => req.passthrough()),
          rest.post('/api/patch', async (req, res, ctx) =>
            res(ctx.json({ ...(await (await ctx.fetch(req)).json()), patched: true })),
          ),
        ).start({ quiet: true, onUnhandledRequest: 'bypass' })

        const ask = (path, init) =>
          fetch(`/api/${path}`, init).then(
            (it) => it.json(),
            () => 'failed',
          )
        const headers = { 'content-type': 'application/json' }
        const form = new FormData()
        form.append('tag', 'a')
        form.append('file', new File(['1,2'], 'a.csv'))
        return {
          echo: await ask('echo/1', { method: 'POST', headers, body: '{"a":1}' }),
          form: await ask('form', { method: 'POST', body: form }),
          once: [await ask('once'), await ask('once')],
          cookies: [await ask('auth/login'), await ask('me'), document.cookie],
          cut: await ask('cut'),
          pass: await ask('pass', { method: 'PUT' }),
          patch: await ask('patch', { method: 'POST', body: 'sent' }),
        }
      })
      assert.deepEqual(outcome, {
        echo: ['1', { a: 1 }],
        form: ['a', 'a.csv', '1,2'],
        once: ['once', { real: 'GET' }],
        cookies: ['in', { id: '7' }, 'id=7'],
        cut: 'failed',
        pass: { real: 'PUT' },
        patch: { real: 'POST', patched: true },
      })
    })

    test('graphql, events, onUnhandledRequest and the console log', async (t) => {
      const outcome = await inPage(t, async ({ graphql, setupWorker }) => {
        const seen = {}
        const worker = setupWorker(
          graphql.query('User', (req, res, ctx) => res(ctx.data({ id: req.variables.id }))),
        )
        await worker.start({ onUnhandledRequest: (req) => void (seen.missed = req.url.pathname) })
        const logged = new Promise((resolve) => {
          console.groupCollapsed = (...args) => resolve(args.join(' '))
        })
        const started = new Promise((resolve) => worker.events.on('request:start', resolve))
        const mocked = new Promise((resolve) => {
          worker.events.on('response:mocked', (...args) => resolve(args))
        })

        await fetch('/graphql', {
          method: 'POST',
          headers: { 'content-type': 'application/json' },
          body: JSON.stringify({ query: 'query User { id }', variables: { id: 1 } }),
        })
        await fetch('/api/other')
        const [req, [response, id]] = [await started, await mocked]
        return {
          ...seen,
          variables: req.body.variables,
          response: [await response.json(), id === req.id],
          isLogged: /query User/.test(await logged),
        }
      })
      assert.deepEqual(outcome, {
        missed: '/api/other',
        variables: { id: 1 },
        response: [{ data: { id: 1 } }, true],
        isLogged: true,
      })
    })
  })
}
