import assert from 'node:assert/strict'
import { script } from '../support/site.js'

const who = () => text('/api/who')

/** Fetches whatever URL it is sent, and posts the answer back. */
export const FETCHING_WORKER = `
  const serve = (port) => (port.onmessage = async ({ data }) => port.postMessage(await (await fetch(data)).text()))
  if ('onconnect' in self) onconnect = ({ ports }) => serve(ports[0])
  else serve(self)`

export function neverDropped({ it, engine }) {
  it('requests made while start() is pending are held, then mocked', async ({ site, open }) => {
    const tab = await open()
    const early = () => {
      void startAs('mock')
      return Promise.all([text('/api/who'), xhrText('/api/who', { method: 'POST', body: 'x' })])
    }
    assert.deepEqual(await tab.evaluate(early), ['mock', 'mock'])
    await tab.reload()
    assert.deepEqual(await tab.evaluate(early), ['mock', 'mock'])
    assert.deepEqual(site.apiRequests(), [])
  })

  it('on a first visit, XHR and an image are mocked straight after start()', async ({ open }) => {
    const result = await (
      await open()
    ).evaluate(async () => {
      await setupWorker(says('/api/who', 'mock'), picture('/api/logo', 7)).start()
      const [answer, image] = await Promise.all([
        xhrText('/api/who'),
        load('img', { src: '/api/logo' }),
      ])
      return [answer, image.naturalWidth]
    })
    assert.deepEqual(result, ['mock', 7])
  })

  it('each tab has its own handlers, and one that never started is left alone', async ({
    site,
    open,
  }) => {
    const earlier = await open()
    const [first, second] = [await open(), await open()]
    await first.evaluate(() => startAs('first'))
    await second.evaluate(() => startAs('second'))
    const later = await open()
    // The other drivers keep every tab visible, or bring to the front the one they talk to.
    if (engine === 'Firefox') assert.ok(await first.evaluate(() => document.hidden))
    const answers = []
    for (const tab of [earlier, first, second, later]) answers.push(await tab.evaluate(who))
    assert.deepEqual(answers, ['real', 'first', 'second', 'real'])

    await second.close()
    assert.equal(await first.evaluate(who), 'first')
    assert.equal(site.apiRequests().length, 2)
  })

  it("frames use their own page's handlers, unless they start their own", async ({ open }) => {
    const [first, second, idle] = [await open(), await open(), await open()]
    await first.evaluate(() => startAs('first'))
    await second.evaluate(() => startAs('second'))
    const askFrames = async () => {
      const ask = async ({ contentWindow }) =>
        (await contentWindow.fetch(`${location.origin}/api/who`)).text()
      const shadow = document.body
        .appendChild(document.createElement('div'))
        .attachShadow({ mode: 'open' })
      const frame = await load('iframe', { src: '/frame/' })
      const inner = await frame.contentWindow.load('iframe', { src: '/inner/' })
      const shadowed = await load('iframe', { src: '/frame/' }, shadow)
      const srcdoc = await load('iframe', { srcdoc: 'text' })
      const inherited = await Promise.all([frame, inner, shadowed, srcdoc].map(ask))
      await frame.contentWindow.startAs('frame')
      const own = [await ask(frame), await ask(inner), await text('/api/who')]
      await frame.contentWindow.worker.stop()
      return { inherited, own, afterStop: await ask(inner) }
    }
    for (const [tab, name] of [
      [first, 'first'],
      [second, 'second'],
      [idle, 'real'],
    ]) {
      assert.deepEqual(await tab.evaluate(askFrames), {
        // WebKit credits a srcdoc frame's messages to its parent, so that frame cannot be placed.
        inherited: [name, name, name, engine === 'WebKit' ? 'real' : name],
        own: ['frame', 'frame', name],
        afterStop: name,
      })
    }
  })

  it('a frame does not wait for another tab that has stopped answering', async ({ open }) => {
    const [paused, tab] = [await open(), await open()]
    await paused.evaluate(async () => {
      await startAs('paused')
      MessagePort.prototype.postMessage = () => {}
    })
    const answer = await tab.evaluate(async () => {
      await startAs('mock')
      return (await load('iframe', { src: '/frame/' })).contentWindow.text('/api/who')
    })
    assert.equal(answer, 'mock')
  })

  it('a frame that a script wrote is mocked where the browser allows it', async ({ open }) => {
    const answer = await (
      await open()
    ).evaluate(async () => {
      await startAs('mock')
      const frame = document.body.appendChild(document.createElement('iframe'))
      frame.contentDocument.write('written')
      frame.contentDocument.close()
      return (await frame.contentWindow.fetch(`${location.origin}/api/who`)).text()
    })
    assert.equal(answer, engine === 'Firefox' ? 'mock' : 'real')
  })

  it("Web Workers use their own page's handlers", async ({ site, open }) => {
    site.routes['/fetcher.js'] = () => script(FETCHING_WORKER)
    const [first, second, idle] = [await open(), await open(), await open()]
    await first.evaluate(() => startAs('first'))
    await second.evaluate(() => startAs('second'))
    for (const [tab, name] of [
      [first, 'first'],
      [second, 'second'],
      [idle, 'real'],
    ]) {
      const answers = await tab.evaluate(
        (name) =>
          Promise.all([
            askWorker(new Worker('/fetcher.js')),
            askWorker(new Worker('/fetcher.js?module', { type: 'module' })),
            askWorker(new SharedWorker('/fetcher.js', { name }).port),
          ]),
        name,
      )
      assert.deepEqual(answers, [name, name, name])
    }
  })

  it('with one tab, so do workers made from a blob or before start()', async ({ site, open }) => {
    site.routes['/fetcher.js'] = () => script(FETCHING_WORKER)
    const answers = await (
      await open()
    ).evaluate(async (source) => {
      const early = new Worker('/fetcher.js')
      const before = await askWorker(early)
      await startAs('mock')
      const blob = new Worker(URL.createObjectURL(new Blob([source], { type: 'text/javascript' })))
      return [before, await askWorker(early), await askWorker(blob)]
    }, FETCHING_WORKER)
    assert.deepEqual(answers, ['real', 'mock', 'mock'])
  })

  it('start and stop survive 100 rounds with requests in flight', async ({ site, open }) => {
    const { during, after, restored } = await (
      await open()
    ).evaluate(async () => {
      const natives = () => [fetch, XMLHttpRequest.prototype.open, XMLHttpRequest.prototype.send]
      const before = natives()
      const worker = setupWorker(says('/api/who', 'mock'), says('/stopped', 'mock'))
      const during = []
      const after = []
      for (let round = 0; round < 100; round++) {
        // Each of the four ways to await them, or not to.
        const started = worker.start()
        if (round & 1) await started
        during.push(text('/api/who'), xhrText('/api/who'))
        const stopped = worker.stop()
        after.push(text('/stopped'))
        if (round & 2) await stopped
      }
      await worker.stop()
      return {
        during: await Promise.all(during),
        after: await Promise.all(after),
        restored: natives().every((native, at) => native === before[at]),
      }
    })
    assert.deepEqual(during, Array(200).fill('mock'))
    assert.deepEqual(after, Array(100).fill('real'))
    assert.deepEqual(site.apiRequests(), [])
    assert.ok(restored)
  })

  it('start and stop are idempotent, and stop lets a slow response finish', async ({ open }) => {
    const result = await (
      await open()
    ).evaluate(async () => {
      const gate = Promise.withResolvers()
      const worker = setupWorker(http.get('/api/slow', () => gate.promise))
      await worker.stop()
      const [a, b] = await Promise.all([worker.start(), worker.start()])
      const slow = text('/api/slow')
      await Promise.all([worker.stop(), worker.stop()])
      gate.resolve(new Response('mock'))
      return [a === b, await slow, await text('/api/slow'), printed.warn]
    })
    assert.deepEqual(result, [true, 'mock', 'real', []])
  })

  it('closing a page fails the requests that others were waiting on it for', async ({
    site,
    open,
  }) => {
    site.routes['/shared.js'] = () =>
      script(`let outcome
        onconnect = ({ ports: [port] }) => {
          outcome ??= fetch('/api/never').then(() => 'fulfilled', () => 'rejected')
          port.postMessage('connected')
          outcome.then((result) => port.postMessage(result))
        }`)
    const [survivor, closing] = [await open(), await open()]
    await closing.evaluate(async () => {
      const arrival = Promise.withResolvers()
      await setupWorker(
        http.get('/api/never', () => (arrival.resolve(), delay('infinite'))),
      ).start()
      globalThis.shared = new SharedWorker('/shared.js')
      await arrival.promise
    })
    await survivor.evaluate(async () => {
      const { port } = new SharedWorker('/shared.js')
      const next = () => new Promise((resolve) => (port.onmessage = ({ data }) => resolve(data)))
      // Until this page has joined it, the shared worker would end with the other page.
      await next()
      globalThis.outcome = next()
    })
    await closing.close()
    assert.equal(await survivor.evaluate(() => outcome), 'rejected')
    assert.deepEqual(site.apiRequests(), [])
  })

  it('the next project on the port is left alone, and the leftover worker unregisters', async ({
    site,
    open,
  }) => {
    const tab = await open()
    await tab.evaluate(() => startAs('mock'))
    await tab.goto(`${site.origin}/other-project/`)
    assert.equal(await tab.evaluate(who), 'real')
    const remaining = await tab.evaluate(async () => {
      // No event tells of an unregistration.
      const deadline = Date.now() + 60_000
      while (Date.now() < deadline && (await navigator.serviceWorker.getRegistration())) {
        await new Promise((resolve) => setTimeout(resolve, 100))
      }
      return (await navigator.serviceWorker.getRegistrations()).length
    })
    assert.equal(remaining, 0)

    // As an app does that is slow to start.
    assert.equal(await tab.evaluate(() => startAs('again').then(() => text('/api/who'))), 'again')
  })

  it('a synchronous XHR goes out with a warning, or is refused when strict', async ({
    site,
    open,
  }) => {
    const result = await (
      await open()
    ).evaluate(async () => {
      const send = () => {
        const xhr = new XMLHttpRequest()
        xhr.open('GET', '/api/who', false)
        xhr.send()
        return xhr.responseText
      }
      await startAs('mock')
      const answers = [send(), await text('/api/who')]
      await worker.stop()
      await worker.start({ onUnhandledRequest: 'error' })
      answers.push(await Promise.try(send).catch(({ name }) => name))
      return [answers, printed.warn.length, /synchronous/.test(printed.warn[0])]
    })
    assert.deepEqual(result, [['real', 'mock', 'NetworkError'], 1, true])
    assert.equal(site.apiRequests().length, 1)
  })

  if (engine === 'WebKit') return

  it('after a hard reload the page regains control without reloading', async ({ site, open }) => {
    const [other, tab] = [await open(), await open()]
    await other.evaluate(() => startAs('other'))
    await tab.evaluate(() => startAs('before'))
    await tab.hardReload()
    const loads = () => site.requests.filter((line) => line === 'GET /').length
    const loadsBefore = loads()
    const result = await tab.evaluate(async () => {
      const wasControlled = navigator.serviceWorker.controller !== null
      await startAs('after')
      return [wasControlled, await text('/api/who'), printed.warn]
    })
    assert.deepEqual(result, [false, 'after', []])
    assert.equal(loads(), loadsBefore)
    assert.equal(await other.evaluate(who), 'other')
  })
}
