import assert from 'node:assert/strict'
import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { after, test } from 'node:test'
import { root } from '../../../scripts/setup.js'
import { launchChromium } from '../../support/browsers.js'
import { startRealServer } from '../../support/real-server.js'

const SCRIPTS = {
  '/msw2.js': join(root, 'node_modules/msw2/lib/iife/index.js'),
  '/msw3.js': join(import.meta.dirname, 'node_modules/msw3/lib/iife/index.js'),
  '/standin.js': join(root, 'dist/standin.iife.js'),
  '/mockServiceWorker.js': join(root, 'dist/worker/mockServiceWorker.js'),
}

const site = await startRealServer((request) => {
  const script = SCRIPTS[new URL(request.url).pathname]
  const headers = { 'content-type': script ? 'text/javascript' : 'text/html' }
  return new Response(script ? readFileSync(script) : 'real', { headers })
})
const browser = await launchChromium()
after(() => Promise.all([browser.close(), site.close()]))

async function open(t, ...scripts) {
  const page = await browser.newPage()
  t.after(() => page.close())
  await page.goto(site.origin)
  for (const name of scripts) {
    await page.addScriptTag({ url: `/${name}.js` })
    await page.evaluate(() => void (window.maker ??= MockServiceWorker))
  }
  await page.evaluate(() => void (window.text = (path) => fetch(path).then((it) => it.text())))
  return page
}

test('the script has msw’s global, and SetupWorkerApi can be extended', async (t) => {
  const page = await open(t, 'standin')
  const seen = await page.evaluate(async () => {
    const { http, HttpHandler, HttpResponse, SetupWorkerApi } = MockServiceWorker
    const seen = []
    class QuietWorker extends SetupWorkerApi {
      start() {
        return super.start({ quiet: true })
      }
    }
    class SlowToDispose extends HttpHandler {
      async dispose() {
        await text('/')
        seen.push('disposed')
      }
    }
    const worker = new QuietWorker(new SlowToDispose('GET', '/other', () => {}))
    worker.use(http.get('/user', () => HttpResponse.text('mocked')))
    seen.push(worker.readyState)
    await worker.start()
    seen.push(worker.readyState, await text('/user'))
    await worker.stop()
    seen.push(worker.readyState, await text('/user'))
    return seen
  })
  assert.deepEqual(seen, [0, 1, 'mocked', 'disposed', 0, 'real'])
})

for (const maker of ['msw2', 'msw3']) {
  test(`a worker takes handlers made by ${maker}, with once, passthrough and cookies`, async (t) => {
    const page = await open(t, maker, 'standin')
    const seen = await page.evaluate(async () => {
      const { http, HttpResponse, passthrough } = window.maker
      const headers = [
        ['set-cookie', 'a=1'],
        ['set-cookie', 'b=2; HttpOnly'],
      ]
      const worker = standin.setupWorker(
        http.get('/once', () => HttpResponse.text('once'), { once: true }),
        http.get('/once', passthrough),
        http.get('/login', () => HttpResponse.text('', { headers })),
        http.get('/me', ({ cookies }) => HttpResponse.text(`${cookies.a} ${cookies.b}`)),
      )
      await worker.start({ quiet: true })
      await text('/login')
      return [await text('/once'), await text('/once'), await text('/me'), document.cookie]
    })
    assert.deepEqual(seen, ['once', 'real', '1 2', 'a=1'])
  })
}
