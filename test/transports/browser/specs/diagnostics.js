import assert from 'node:assert/strict'
import { script } from '../support/site.js'

/** What does not differ between browsers, and so runs in one. */
export function diagnostics({ it }) {
  it('each mocked request is logged as a collapsed group, unless quiet', async ({ open }) => {
    const { groupCollapsed, info } = await (
      await open()
    ).evaluate(async () => {
      await startAs('mock', { quiet: true })
      await text('/api/who?quiet')
      await worker.stop()
      await worker.start()
      await text('/api/who?loud')
      return printed
    })
    assert.equal(groupCollapsed.length, 1)
    assert.match(groupCollapsed[0], /GET \/api\/who\?loud .*200 OK/)
    assert.deepEqual(info, ['[standin] Mocking enabled.'])
  })

  it('a miss warns, or when strict fails without reaching the server', async ({ site, open }) => {
    const [answers, { warn, error }] = await (
      await open()
    ).evaluate(async () => {
      await startAs('mock')
      const answers = [await text('/api/warned')]
      await worker.stop()
      await worker.start({ onUnhandledRequest: 'error' })
      answers.push(await text('/api/refused').catch(({ name }) => name))
      return [answers, printed]
    })
    assert.deepEqual(answers, ['real', 'TypeError'])
    assert.match(warn.join(), /No handler matched GET .*\/api\/warned/)
    assert.match(error.join(), /No handler matched GET .*\/api\/refused/)
    assert.deepEqual(site.apiRequests(), ['GET /api/warned'])
  })

  it('a call that DevTools sends past the worker is reported', async ({ open }) => {
    const tab = await open()
    await tab.evaluate(async () => {
      const realFetch = fetch
      globalThis.fetch = async (url) => (url === '/api/stub' ? new Response() : realFetch(url))
      await startAs('mock', { except: ['/api/left'] })
    })
    const ask = async () => {
      await Promise.all([
        text('/api/who'),
        xhrText('/api/who'),
        text('/api/left'),
        text('/api/stub'),
      ])
      return printed.warn
    }
    assert.deepEqual(await tab.evaluate(ask), [])
    await tab.bypassServiceWorkers()
    const warnings = await tab.evaluate(ask)
    assert.equal(warnings.length, 2)
    for (const line of warnings)
      assert.match(line, /GET .*\/api\/who went to the real network.*Bypass for network/)
  })

  it('bad options are refused by name, and ignored ones are reported', async ({ open }) => {
    const [failures, warnings] = await (
      await open()
    ).evaluate(async () => {
      const worker = setupWorker()
      const failures = await Promise.all(
        [
          { quite: true },
          { transport: 'socket' },
          { serviceWorker: { uri: '/sw.js' } },
          { serviceWorker: { url: 'https://cdn.test/sw.js' } },
        ].map((options) => failureOf(worker.start(options))),
      )
      await worker.start()
      await worker.start({ quiet: true })
      return [failures, printed.warn]
    })
    assert.ok(failures.every(({ code }) => code === 'ERR_STANDIN_INVALID_OPTION'))
    assert.match(failures[0].message, /Did you mean "quiet"/)
    assert.match(failures[1].message, /"auto", "worker" or "page"/)
    assert.match(failures[2].message, /Did you mean "url"/)
    assert.match(failures[3].message, /must be on the page's own origin/)
    assert.match(warnings.join(), /ignored its options/)
  })

  it('start() rejects a worker that never answers', async ({ site, open }) => {
    site.routes['/mockServiceWorker.js'] = () => script('')
    const { message } = await (await open()).evaluate(() => failureOf(startAs('mock')))
    assert.match(message, /does not answer as standin's does.*npx standin init.*importScripts/)
  })

  it('an opaque response from a handler fails the request, and says what to do', async ({
    site,
    open,
  }) => {
    const [outcome, errors] = await (
      await open()
    ).evaluate(async (port) => {
      const opaque = await fetch(`http://localhost:${port}/opaque`, { mode: 'no-cors' })
      await setupWorker(http.get('/api/who', () => opaque)).start()
      return [await text('/api/who').catch(({ name }) => name), printed.error]
    }, site.port)
    assert.equal(outcome, 'TypeError')
    assert.match(errors.join(), /could not be sent.*return passthrough\(\)/)
  })

  it('nothing waits on a timer that a test could have faked', async ({ open }) => {
    const answers = await (
      await open()
    ).evaluate(async () => {
      for (const name of ['setTimeout', 'setInterval', 'queueMicrotask']) globalThis[name] = () => 0
      await startAs('mock')
      const body = new Uint8Array(500_000)
      const answers = [await text('/api/who'), await xhrText('/api/who', { method: 'PUT', body })]
      await worker.stop()
      return answers
    })
    assert.deepEqual(answers, ['mock', 'mock'])
  })
}
