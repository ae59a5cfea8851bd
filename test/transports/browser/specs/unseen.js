// What an app can tell of standin, beyond the calls that test/transports/differential-browser draws.
import assert from 'node:assert/strict'
import { readProjectFile, script } from '../support/site.js'

const TRANSPORTS = ['worker', 'page']

export function unseen({ it }) {
  it("a handler sees a video's Range, and bypass() sends it on", async ({ site, open }) => {
    site.routes['/clip'] = ({ headers }) => new Response(headers.get('range'))
    const ranges = await (
      await open()
    ).evaluate(async () => {
      const [own, foreign] = [Promise.withResolvers(), Promise.withResolvers()]
      await setupWorker(
        http.get('/clip', async ({ request }) => {
          own.resolve([request.headers.get('range'), await text(bypass(request))])
          return HttpResponse.error()
        }),
        http.get('https://cdn.test/clip', ({ request }) => {
          foreign.resolve([request, request.clone()].map(({ headers }) => headers.get('range')))
          return HttpResponse.error()
        }),
      ).start()
      for (const src of ['/clip', 'https://cdn.test/clip']) {
        document.body.append(Object.assign(document.createElement('video'), { src }))
      }
      return (await Promise.all([own.promise, foreign.promise])).flat()
    })
    assert.deepEqual(ranges, Array(4).fill('bytes=0-'))
  })

  for (const transport of TRANSPORTS) {
    it(`${transport}: zone.js has a task pending for as long as an XHR lasts`, async ({
      site,
      open,
    }) => {
      const zone = await readProjectFile(
        'test/transports/browser/node_modules/zone.js/bundles/zone.umd.js',
      )
      site.routes['/zone.js'] = () => script(zone)
      const tab = await open()
      const logs = await tab.evaluate(async (transport) => {
        await load('script', { src: '/zone.js' })
        function trace(path, afterSend) {
          const log = []
          return new Promise((resolve) => {
            const onHasTask = (_delegate, _current, _target, { change, macroTask }) => {
              if (change === 'macroTask') log.push(macroTask ? 'busy' : 'idle')
              if (log.at(-1) === 'idle') resolve(log)
            }
            const zone = Zone.current.fork({ name: 'app', onHasTask })
            zone.run(() => {
              const xhr = new XMLHttpRequest()
              xhr.open('GET', path)
              xhr.addEventListener('load', () => log.push(xhr.responseText))
              xhr.send()
              log.push('sent')
              afterSend?.(xhr)
            })
          })
        }
        void startAs('mock', { transport, onUnhandledRequest: 'bypass' })
        const held = await trace('/api/who')
        const aborted = await trace('/api/who', (xhr) => xhr.abort())
        return [held, await trace('/api/who'), await trace('/api/other'), aborted]
      }, transport)
      assert.deepEqual(logs, [
        ['busy', 'sent', 'mock', 'idle'],
        ['busy', 'sent', 'mock', 'idle'],
        ['busy', 'sent', 'real', 'idle'],
        ['busy', 'sent', 'idle'],
      ])
    })

    it(`${transport}: a fetch that is borrowed from a frame is mocked`, async ({ site, open }) => {
      const answers = await (
        await open()
      ).evaluate(async (transport) => {
        const addFrame = () => document.body.appendChild(document.createElement('iframe'))
        const ask = async (fetch, path = '/api/who') => (await fetch(path)).text()
        const earlier = addFrame().contentWindow
        const starting = startAs('mock', { transport, onUnhandledRequest: 'bypass' })
        const removed = addFrame()
        const borrowed = removed.contentWindow.fetch.bind(window)
        removed.remove()
        const held = await ask(borrowed)
        await starting
        const later = addFrame().contentWindow
        const mocked = [held, await ask(earlier.fetch), await ask(later.fetch)]
        const passed = await ask(borrowed, '/api/other')
        await worker.stop()
        const stopped = await ask(borrowed, '/api/stopped')
        await startAs('again', { transport })
        return [...mocked, passed, stopped, await ask(borrowed)]
      }, transport)
      assert.deepEqual(answers, ['mock', 'mock', 'mock', 'real', 'real', 'again'])
      assert.deepEqual(site.apiRequests(), ['GET /api/other', 'GET /api/stopped'])
    })

    it(`${transport}: the journal has a real body, unless the app cancels it`, async ({
      site,
      open,
    }) => {
      const closed = Promise.withResolvers()
      site.routes['/api/endless'] = () => {
        const start = (controller) => controller.enqueue(new Uint8Array(4096))
        const headers = { 'content-type': 'application/json', 'content-length': '9999' }
        return new Response(new ReadableStream({ start, cancel: closed.resolve }), { headers })
      }
      site.routes['/api/whole'] = () => Response.json('whole')
      const tab = await open()
      const kept = await tab.evaluate(async (transport) => {
        await startAs('mock', { transport, onUnhandledRequest: 'bypass' })
        await fetch('/api/whole')
        await (await fetch('/api/endless')).body.cancel()
        await worker.idle()
        const [whole, endless] = worker.requests()
        const failure = await endless.response.body
          .getReader()
          .read()
          .catch(({ code }) => code)
        return [await whole.response.json(), failure]
      }, transport)
      assert.deepEqual(kept, ['whole', 'ERR_STANDIN_JOURNAL_INCOMPLETE'])
      await closed.promise
    })
  }
}
