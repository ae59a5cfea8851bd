import assert from 'node:assert/strict'
import { readProjectFile, script } from '../support/site.js'
import { FETCHING_WORKER } from './never-dropped.js'

/** Tells a page which run of the worker this is. The run holds a lock of that name until it ends. */
const RUN_PROBE = `
  const run = String(Math.random())
  const held = new Promise((resolve) => navigator.locks.request(run, () => new Promise(() => resolve())))
  addEventListener('message', ({ data, ports }) => data === 'run?' && held.then(() => ports[0].postMessage(run)))`

function currentRun() {
  const { port1, port2 } = new MessageChannel()
  navigator.serviceWorker.controller.postMessage('run?', [port2])
  return new Promise((resolve) => (port1.onmessage = ({ data }) => resolve(data)))
}

async function stopWorker(tab) {
  const run = await tab.evaluate(currentRun)
  await tab.stopServiceWorkers()
  await tab.evaluate((name) => navigator.locks.request(name, () => {}), run)
  return run
}

export function restarts({ it }) {
  it('a worker that the browser stopped still knows whose request is whose', async ({
    site,
    open,
  }) => {
    const source = await readProjectFile('dist/worker/mockServiceWorker.js')
    site.routes['/mockServiceWorker.js'] = () => script(source + RUN_PROBE)
    site.routes['/fetcher.js'] = () => script(FETCHING_WORKER)
    const [first, second, idle] = [await open(), await open(), await open()]
    await second.evaluate(() => startAs('second'))
    await first.evaluate(async () => {
      await startAs('first')
      globalThis.frame = await load('iframe', { src: '/frame/' })
      globalThis.child = new Worker('/fetcher.js')
      await askWorker(child)
      // As apps do on logout, and tests between cases.
      localStorage.clear()
      for (const name of await caches.keys()) await caches.delete(name)
      for (const { name } of await indexedDB.databases()) indexedDB.deleteDatabase(name)
    })

    const firstRequests = [
      [first, () => text('/api/who'), 'first'],
      [first, () => frame.contentWindow.text('/api/who'), 'first'],
      [first, () => askWorker(child), 'first'],
      [idle, () => text('/api/who'), 'real'],
      [
        second,
        async () => {
          const headers = { 'content-type': 'text/javascript' }
          worker.use(http.get('/api/sdk', () => new Response('export default 7', { headers })))
          return (await import('/api/sdk')).default
        },
        7,
      ],
    ]
    for (const [tab, request, expected] of firstRequests) {
      const run = await stopWorker(tab)
      assert.equal(await tab.evaluate(request), expected)
      assert.notEqual(await tab.evaluate(currentRun), run)
    }

    await stopWorker(first)
    assert.equal(await first.evaluate(() => worker.stop().then(() => text('/api/who'))), 'real')
  })
}
