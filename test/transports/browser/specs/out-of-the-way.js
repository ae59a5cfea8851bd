import assert from 'node:assert/strict'
import { readProjectFile, script } from '../support/site.js'

/** Runs ahead of the worker's own code, and lists the requests that it takes on. */
const SPY = `
  const taken = []
  const { respondWith } = FetchEvent.prototype
  FetchEvent.prototype.respondWith = function (response) {
    taken.push(new URL(this.request.url).pathname)
    respondWith.call(this, response)
  }
  addEventListener('message', ({ data, ports }) => data === 'taken?' && ports[0].postMessage(taken.splice(0)));`

function taken() {
  const { port1, port2 } = new MessageChannel()
  navigator.serviceWorker.controller.postMessage('taken?', [port2])
  return new Promise((resolve) => (port1.onmessage = ({ data }) => resolve(data)))
}

async function spyOnWorker(site) {
  const source = await readProjectFile('dist/worker/mockServiceWorker.js')
  site.routes['/mockServiceWorker.js'] = () => script(SPY + source)
}

export function outOfTheWay({ it }) {
  it('scripts, styles and fonts that no handler could match are left to the browser', async ({
    site,
    open,
  }) => {
    await spyOnWorker(site)
    site.routes['/app.js'] = () => script('export default "real"')
    const tab = await open()
    const answers = await tab.evaluate(async () => {
      const module = () =>
        new Response('export default "mock"', { headers: { 'content-type': 'text/javascript' } })
      const paths = ['/sdk/:version/Main.js', '*/wild.js', '/café/a b.js']
      await setupWorker(...paths.map((path) => http.get(path, module))).start()
      await failureOf(load('link', { rel: 'stylesheet', href: '/app.css' }))
      await failureOf(new FontFace('a', 'url(/app.woff2)').load())
      const answers = []
      for (const url of ['/app.js', '/sdk/2/main.js?x', '/a/b/wild.js', '/café/a b.js']) {
        answers.push((await import(url)).default)
      }
      return answers
    })
    assert.deepEqual(answers, ['real', 'mock', 'mock', 'mock'])
    assert.deepEqual(await tab.evaluate(taken), [
      '/sdk/2/main.js',
      '/a/b/wild.js',
      '/caf%C3%A9/a%20b.js',
    ])
    assert.ok(site.requests.includes('GET /app.css') && site.requests.includes('GET /app.woff2'))
  })

  it('a handler that could match anything gets scripts too', async ({ open }) => {
    const answer = await (
      await open()
    ).evaluate(async () => {
      const headers = { 'content-type': 'text/javascript' }
      const isScript = ({ request }) => request.destination === 'script'
      await setupWorker(
        http.get(isScript, () => new Response('export default 1', { headers })),
      ).start()
      return (await import('/any.js')).default
    })
    assert.equal(answer, 1)
  })

  it('use() holds for the very next fetch, XHR and image', async ({ site, open }) => {
    const answers = await (
      await open()
    ).evaluate(async () => {
      await startAs('mock')
      const answers = []
      for (let round = 1; round <= 20; round++) {
        worker.use(says(`/api/${round}`, String(round)), picture(`/api/image/${round}`, round))
        const width = load('img', { src: `/api/image/${round}` }).then((it) => `${it.naturalWidth}`)
        answers.push(await Promise.all([text(`/api/${round}`), xhrText(`/api/${round}`), width]))
      }
      return answers
    })
    assert.deepEqual(
      answers,
      Array.from({ length: 20 }, (_, at) => Array(3).fill(`${at + 1}`)),
    )
    assert.deepEqual(site.apiRequests(), [])
  })

  it('only and except let the rest through without a word', async ({ site, open }) => {
    await spyOnWorker(site)
    const tab = await open()
    const result = await tab.evaluate(async () => {
      const options = { only: '/api/new/*, /api/who', except: ['/api/new/done'] }
      await setupWorker(says('*', 'mock')).start({ ...options, onUnhandledRequest: 'error' })
      const answers = []
      for (const path of ['who', 'new/a', 'new/done', 'old'])
        answers.push(await text(`/api/${path}`))
      return [answers, printed.warn, printed.error]
    })
    assert.deepEqual(result, [['mock', 'mock', 'real', 'real'], [], []])
    assert.ok(!(await tab.evaluate(taken)).includes('/api/old'))
  })

  it('after stop(), and in a tab that never started, the worker takes nothing on', async ({
    site,
    open,
  }) => {
    await spyOnWorker(site)
    const tab = await open()
    await tab.evaluate(() => startAs('mock'))
    await (await open()).evaluate(() => text('/api/idle'))
    await tab.evaluate(() => worker.stop().then(() => text('/api/stopped')))
    assert.deepEqual(await tab.evaluate(taken), [])
    assert.equal(site.apiRequests().length, 2)
  })
}
