import assert from 'node:assert/strict'
import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { after, before, test } from 'node:test'
import { brotliCompressSync, gzipSync } from 'node:zlib'
import { fromHar } from 'standin/har'
import { startSite } from '../../transports/browser/support/site.js'
import { launchChromium } from '../../support/browsers.js'
import { startMocking, untilEnd } from '../../support/mocking.js'
import { scratchFolder } from '../../support/scratch-folder.js'
import { assertReplays } from './judge.js'

let browser
before(async () => (browser = await launchChromium()))
after(() => browser.close())

function backEnd() {
  let count = 0
  const typed = (body, type, headers) => () =>
    new Response(body, { headers: { 'content-type': type, ...headers } })
  return {
    '/api/count': () => Response.json(++count),
    '/api/gzip': typed(gzipSync('{"name":"Zoë"}'), 'application/json', {
      'content-encoding': 'gzip',
    }),
    '/api/brotli': typed(brotliCompressSync('br'), 'text/plain', { 'content-encoding': 'br' }),
    '/api/binary': typed(Uint8Array.of(0, 255, 1), 'application/octet-stream'),
    '/api/echo': async (request) =>
      Response.json([new URL(request.url).search, await request.text()]),
    '/api/upload': async (request) => Response.json((await request.formData()).get('title')),
    '/api/old': () => new Response(null, { status: 302, headers: { location: '/api/gzip' } }),
    '/api/none': () => new Response(null, { status: 204 }),
    '/api/down': () => Response.error(),
  }
}

/** Runs in the page. */
async function useApi() {
  const form = new FormData()
  form.set('title', 'Cat')
  const calls = [
    ...['count', 'count', 'gzip', 'brotli', 'binary', 'old', 'none', 'down'].map((path) => [path]),
    ...['?a=1', '?a=é'].map((query) => [`echo${query}`]),
    ...['{"a":1}', '{"a":2}', new URLSearchParams({ a: 'b c' })].map((body) => ['echo', body]),
    ['upload', form],
  ]
  const seen = []
  for (const [path, body] of calls) {
    const response = await fetch(`/api/${path}`, body && { method: 'POST', body }).catch(() => {})
    seen.push(
      response ? [response.status, ...new Uint8Array(await response.arrayBuffer())] : 'failed',
    )
  }
  return seen
}

test('what Chromium recorded replays in Node and in Chromium, which exports it again', async (t) => {
  const site = await untilEnd(t, startSite(backEnd()))
  const path = join(scratchFolder(t), 'session.har')
  const recording = await browser.newContext({ recordHar: { path, urlFilter: /\/api\// } })
  const first = await recording.newPage()
  await first.goto(site.origin)
  const real = await first.evaluate(useApi)
  await recording.close()
  const text = readFileSync(path, 'utf8')
  const requestsSoFar = site.apiRequests().length

  const page = await browser.newPage()
  await page.goto(site.origin)
  await page.evaluate(async (har) => {
    Object.assign(globalThis, await import('/dist/har.mjs'))
    // Past an `await`, a page no longer knows which request is running.
    const around = (_, next) => Promise.resolve().then(next)
    globalThis.worker = setupWorker(...group({ around }, fromHar(har)))
    await worker.start({ onUnhandledRequest: 'error', quiet: true })
  }, text)
  assert.deepEqual(await page.evaluate(useApi), real)
  await page.evaluate(() => worker.reset())
  assert.deepEqual(await page.evaluate(useApi), real, 'a reset starts the replay again')

  await page.evaluate(async () => worker.resetHandlers(...fromHar(await toHar(worker.requests()))))
  assert.deepEqual(await page.evaluate(useApi), real, 'and so does its export')
  await assert.rejects(
    page.evaluate(() => cassette('a.har')),
    /only Node has files/,
  )

  const server = startMocking(t, fromHar(path))
  const { entries } = JSON.parse(text).log
  assert.equal(entries.length, real.length + 1, 'one for each call, and one for the redirect')
  for (const entry of entries) await assertReplays(entry)
  server.verify()
  assert.equal(site.apiRequests().length, requestsSoFar)
})
