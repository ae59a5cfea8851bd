import assert from 'node:assert/strict'

const PAGE_TRANSPORTS = '/dist/esm/page-outlet.js'

/** Calls that are made while `start()` is pending. */
export function holding({ it }) {
  for (const transport of ['worker', 'page']) {
    it(`${transport}: a held call is sent as it was made, past each wrapper once`, async ({
      open,
    }) => {
      const result = await (
        await open()
      ).evaluate(async (transport) => {
        const echo = async ({ request }) =>
          HttpResponse.text(request.headers.get('x-a') + (await request.text()))
        const NativePromise = Promise
        void setupWorker(http.post('/api/echo', echo)).start({ transport, quiet: true })
        let wrapped = 0
        const inner = fetch
        globalThis.fetch = (...args) => (wrapped++, inner(...args))
        // As zone.js does.
        globalThis.Promise = class extends NativePromise {}
        const init = { method: 'POST', headers: { 'x-a': '1' }, body: new Uint8Array([65]) }
        const answers = [text('/api/echo', init), xhrText('/api/echo', init)]
        globalThis.Promise = NativePromise
        init.headers['x-a'] = '2'
        init.body[0] = 66
        return [...(await Promise.all(answers)), wrapped]
      }, transport)
      assert.deepEqual(result, ['1A', '1A', 1])
    })

    it(`${transport}: a held XHR fires the events of a real one, however it ends`, async ({
      open,
    }) => {
      const tab = await open()
      const traces = async (transport) => {
        if (transport) void setupWorker(says('/api/who', 'mock')).start({ transport })
        const send = (xhr) => (xhr.open('GET', '/api/who'), xhr.send())
        const endings = [() => {}, (xhr) => xhr.abort(), send, (xhr) => (xhr.abort(), send(xhr))]
        const trace = async (end) => {
          const xhr = new XMLHttpRequest()
          const events = []
          for (const type of ['readystatechange', 'loadstart', 'abort', 'load', 'loadend']) {
            xhr.addEventListener(type, () => events.push(`${type} ${xhr.readyState}`))
          }
          send(xhr)
          end(xhr)
          events.push(`returned ${xhr.readyState}`)
          if (xhr.readyState > 0) await new Promise((resolve) => (xhr.onloadend = resolve))
          return [...new Set(events.map((it) => (it.startsWith('loadstart') ? [it] : it)))]
        }
        return Promise.all(endings.map(trace))
      }
      const real = await tab.evaluate(traces)
      assert.deepEqual(await tab.evaluate(traces, transport), real)
    })
  }

  it('a held call can be aborted or time out, and is then never sent', async ({ site, open }) => {
    const gate = Promise.withResolvers()
    site.routes['/mockServiceWorker.js'] = () => gate.promise
    const outcomes = await (
      await open()
    ).evaluate(() => {
      void failureOf(startAs('mock'))
      const aborter = new AbortController()
      const aborted = text('/api/who', { signal: aborter.signal }).catch(({ name }) => name)
      aborter.abort()
      const xhr = new XMLHttpRequest()
      xhr.open('GET', '/api/who')
      xhr.timeout = 1
      xhr.send()
      const timedOut = new Promise((resolve) => (xhr.ontimeout = () => resolve(xhr.readyState)))
      return Promise.all([aborted, timedOut])
    })
    gate.resolve(new Response(null, { status: 404 }))
    assert.deepEqual(outcomes, ['AbortError', 4])
    assert.deepEqual(site.apiRequests(), [])
  })

  it('an XHR that is opened while start() is pending and sent later is mocked', async ({
    open,
  }) => {
    const answer = await (
      await open()
    ).evaluate(async () => {
      const started = startAs('mock')
      const xhr = new XMLHttpRequest()
      xhr.open('GET', '/api/who')
      await started
      xhr.send()
      return new Promise((resolve) => (xhr.onloadend = () => resolve(xhr.responseText)))
    })
    assert.equal(answer, 'mock')
  })

  it('calls made before a restart with other options are still mocked', async ({ site, open }) => {
    const answers = await (
      await open()
    ).evaluate(async () => {
      await startAs('mock', { quiet: true })
      const calls = []
      for (let round = 0; round < 10; round++) {
        for (let call = 0; call < 20; call++) calls.push(xhrText('/api/who'), text('/api/who'))
        void worker.stop()
        await worker.start({ quiet: true, navigations: round % 2 === 0 })
      }
      return [...new Set(await Promise.all(calls))]
    })
    assert.deepEqual([answers, site.apiRequests()], [['mock'], []])
  })

  it('the in-page transports are loaded only where there is no worker', async ({ site, open }) => {
    const tab = await open()
    const startAndStop = (transport) => startAs('mock', { transport }).then(() => worker.stop())
    for (const transport of ['auto', 'page']) {
      await tab.evaluate(startAndStop, transport)
      assert.equal(site.requests.includes(`GET ${PAGE_TRANSPORTS}`), transport === 'page')
    }
  })

  it('if they do not load, start() and the held calls fail', async ({ site, open }) => {
    site.routes[PAGE_TRANSPORTS] = () => new Response(null, { status: 404 })
    const [started, byFetch, byXhr] = await (
      await open()
    ).evaluate(() =>
      Promise.all(
        [startAs('mock', { transport: 'page' }), text('/api/who'), xhrText('/api/who')].map(
          failureOf,
        ),
      ),
    )
    assert.match(started.message, /did not load.*Serve every file/)
    assert.deepEqual([byFetch, byXhr.message, site.apiRequests()], [started, 'error', []])
  })
}
