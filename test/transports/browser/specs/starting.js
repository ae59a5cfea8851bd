import assert from 'node:assert/strict'
import { html, readProjectFile, script } from '../support/site.js'
import { INSECURE_HOST } from '../support/tab.js'

const WORKER = '/mockServiceWorker.js'
const failedStart = (options) => failureOf(setupWorker().start(options ?? {}))

/** What `start()` does with the file that it finds, and where it can have no worker. */
export function starting({ it, engine }) {
  const wrongFiles = {
    'answers 404': [() => new Response('gone', { status: 404 }), /answered 404.*npx standin init/],
    'is an HTML page': [() => html('<!doctype html>'), /is an HTML page.*npx standin init/],
    'has the wrong type': [() => new Response('0'), /text\/plain.*as text\/javascript/],
    'is some broken script': [() => script('}'), /is not standin's.*npx standin init/],
    "is msw's": [
      async () => script(await readProjectFile('node_modules/msw2/lib/mockServiceWorker.js')),
      /is msw's.*npx standin init/,
    ],
    'speaks another protocol': [
      () => script(`onmessage = ({ ports }) => ports[0]?.postMessage({ protocol: 99 })`),
      /another version of standin \(protocol 99.*npx standin init/,
    ],
  }
  for (const [problem, [serve, explanation]] of Object.entries(wrongFiles)) {
    it(`start() rejects a worker file that ${problem}, and works once it is replaced`, async ({
      site,
      open,
    }) => {
      site.routes[WORKER] = serve
      const tab = await open()
      const { code, message } = await tab.evaluate(failedStart)
      assert.equal(code, 'ERR_STANDIN_WORKER')
      assert.ok(message.includes(site.origin + WORKER), message)
      assert.match(message, explanation)

      delete site.routes[WORKER]
      assert.equal(await tab.evaluate(() => startAs('mock').then(() => text('/api/who'))), 'mock')
    })
  }

  it('requests held by a start() that fails are failed, not sent', async ({ site, open }) => {
    site.routes[WORKER] = () => new Response(null, { status: 404 })
    const tab = await open()
    const outcomes = await tab.evaluate(async () => {
      const [, byFetch, byXhr] = await Promise.all(
        [startAs('mock'), text('/api/who'), xhrText('/api/who')].map(failureOf),
      )
      return [byFetch.code, byXhr.message, await text('/afterwards')]
    })
    assert.deepEqual(outcomes, ['ERR_STANDIN_WORKER', 'error', 'real'])
    assert.deepEqual(site.apiRequests(), [])
  })

  it('serviceWorker.url and options are used, and the registration is returned', async ({
    site,
    open,
  }) => {
    const tab = await open('/base/app/')
    const result = await tab.evaluate(async () => {
      const serviceWorker = { url: '../mockServiceWorker.js', options: { scope: './' } }
      const { scope } = await setupWorker(says('/api/who', 'mock')).start({ serviceWorker })
      return [scope, await text('/api/who')]
    })
    assert.deepEqual(result, [`${site.origin}/base/app/`, 'mock'])
  })

  it('findWorker picks the worker that is already registered', async ({ site, open }) => {
    const tab = await open()
    const result = await tab.evaluate(async () => {
      await navigator.serviceWorker.register('/mockServiceWorker.js?v=7')
      await startAs('mock', { findWorker: (url, wanted) => url.startsWith(wanted) })
      return [navigator.serviceWorker.controller.scriptURL, await text('/api/who')]
    })
    assert.deepEqual(result, [`${site.origin}${WORKER}?v=7`, 'mock'])
  })

  const withoutWorker = {
    'the scope leaves the page out': {
      options: { serviceWorker: { url: '/static/mockServiceWorker.js' } },
      reason: /scope, .*\/static\/, does not control this page/,
    },
    'the browser refuses the registration': {
      options: { serviceWorker: { url: '/static/mockServiceWorker.js', options: { scope: '/' } } },
      reason: /because .{20}/,
    },
    'transport is "page"': { options: { transport: 'page' }, reason: /transport is "page"/ },
    // WebKit's driver has no way to give loopback another name.
    ...(engine !== 'WebKit' && {
      'the host is plain HTTP': { host: INSECURE_HOST, options: {}, reason: /not on HTTPS/ },
    }),
  }
  for (const [situation, { host, options, reason }] of Object.entries(withoutWorker)) {
    it(`fetch and XHR are mocked in the page where ${situation}`, async ({ site, open }) => {
      const tab = await open(host && `http://${host}:${site.port}/`)
      const { answers, warnings } = await tab.evaluate(async (options) => {
        const started = startAs('mock', options)
        const answers = await Promise.all([text('/api/who'), xhrText('/api/who')])
        await started
        await worker.stop()
        answers.push(await text('/stopped'), String(await worker.start(options)))
        answers.push(await text('/api/who'), await xhrText('/api/who'))
        return { answers, warnings: printed.warn }
      }, options)
      assert.deepEqual(answers, ['mock', 'mock', 'real', 'undefined', 'mock', 'mock'])
      assert.equal(warnings.length, 1)
      assert.match(warnings[0], reason)
      assert.match(warnings[0], /Images, scripts/)
    })
  }

  it('transport: "worker" rejects rather than fall back', async ({ open }) => {
    const options = { transport: 'worker', serviceWorker: { url: '/static/mockServiceWorker.js' } }
    const { code, message } = await (await open()).evaluate(failedStart, options)
    assert.equal(code, 'ERR_STANDIN_WORKER')
    assert.match(message, /does not control this page.*Leave out transport/)
  })

  it("an app's worker that imports ours keeps every request that is not mocked", async ({
    site,
    open,
  }) => {
    site.routes['/sw.js'] = () =>
      script(`importScripts('/mockServiceWorker.js')
        addEventListener('fetch', (event) => {
          if (event.request.url.includes('/api/')) event.respondWith(new Response('app'))
        })`)
    const answers = await (
      await open()
    ).evaluate(async () => {
      await startAs('mock', { serviceWorker: { url: '/sw.js' } })
      const answers = [await text('/api/who'), await text('/api/new'), await text('/other')]
      worker.use(says('/api/new', 'added'))
      answers.push(await text('/api/new'))
      await worker.stop()
      return [...answers, await text('/api/who')]
    })
    assert.deepEqual(answers, ['mock', 'app', 'real', 'added', 'app'])
  })

  it("start() warns when it replaces an app's worker", async ({ site, open }) => {
    site.routes['/sw.js'] = () => script('')
    const [answer, warnings] = await (
      await open()
    ).evaluate(async () => {
      await navigator.serviceWorker.register('/sw.js')
      await navigator.serviceWorker.ready
      await startAs('mock')
      return [await text('/api/who'), printed.warn]
    })
    assert.equal(answer, 'mock')
    assert.match(warnings.join(), /has replaced the Service Worker .*sw\.js.*importScripts/)
  })

  it("mocking goes on in the page when an app's worker replaces ours", async ({ site, open }) => {
    site.routes['/sw.js'] = () => script('oninstall = () => skipWaiting()')
    const [answer, warnings] = await (
      await open()
    ).evaluate(async () => {
      await startAs('mock')
      await nextController(() => navigator.serviceWorker.register('/sw.js'))
      return [await text('/api/who'), printed.warn]
    })
    assert.equal(answer, 'mock')
    assert.match(warnings.join(), /another worker, .*sw\.js, has taken the page over/)
  })

  it('an update of the worker file takes over without dropping a mock', async ({ site, open }) => {
    const tab = await open()
    await tab.evaluate(() => startAs('mock'))
    const updated = `${await readProjectFile('dist/worker/mockServiceWorker.js')}\n// next release`
    site.routes[WORKER] = () => script(updated)
    const result = await tab.evaluate(async () => {
      await nextController(async () => (await worker.start()).update())
      return [await text('/api/who'), printed.warn]
    })
    assert.deepEqual(result, ['mock', []])
  })

  it('an update that is still installing leaves the page to the active worker', async ({
    site,
    open,
  }) => {
    const tab = await open()
    await tab.evaluate(() => startAs('mock'))
    // It speaks once it has had every chance to find the page, and so after any word of ours.
    site.routes[WORKER] = async () =>
      script(`${await readProjectFile('dist/worker/mockServiceWorker.js')}
        addEventListener('install', (event) => event.waitUntil(new Promise(async () => {
          await navigator.locks.query()
          const [page] = await clients.matchAll({ includeUncontrolled: true })
          await clients.get(page.id)
          page.postMessage('installing')
        })))`)
    const firstMessage = await tab.evaluate(async () => {
      const message = Promise.withResolvers()
      navigator.serviceWorker.addEventListener('message', ({ data }) => message.resolve(data))
      await (await worker.start()).update()
      return message.promise
    })
    assert.equal(firstMessage, 'installing')
  })

  it('the IIFE build works from a plain script tag', async ({ site, open }) => {
    site.routes['/plain'] = () => html('<script src="/dist/standin.iife.js"></script>')
    const answer = await (
      await open('/plain')
    ).evaluate(async () => {
      const { setupWorker, http, HttpResponse } = standin
      await setupWorker(http.get('/api/who', () => HttpResponse.text('mock'))).start()
      return (await fetch('/api/who')).text()
    })
    assert.equal(answer, 'mock')
  })

  it('two workers in a page compose, newest first, even from two copies of standin', async ({
    open,
  }) => {
    const answers = await (
      await open()
    ).evaluate(async () => {
      await load('script', { src: '/dist/standin.iife.js' })
      const older = setupWorker(says('/api/who', 'older'), says('/api/old', 'older'))
      const newer = standin.setupWorker(says('/api/who', 'newer'))
      await Promise.all([older.start(), newer.start()])
      const answers = [await text('/api/who'), await text('/api/old')]
      await newer.stop()
      answers.push(await text('/api/who'))
      await older.stop()
      return [...answers, await text('/api/who')]
    })
    assert.deepEqual(answers, ['newer', 'older', 'older', 'real'])
  })
}
