import assert from 'node:assert/strict'
import { after, describe, it } from 'node:test'
import { startSite } from '../../transports/browser/support/site.js'
import { launchChromium } from '../../support/browsers.js'
import { startRealFaults } from './real-faults.js'

const [browser, site, real] = await Promise.all([launchChromium(), startSite(), startRealFaults()])
after(() => Promise.all([browser.close(), site.close(), real.close()]))

/** Runs in the page: how far `fetch` and XHR get, and how they fail. */
async function observe(url) {
  const seen = {}
  try {
    const response = await fetch(url)
    seen.status = response.status
    await response.text()
  } catch (error) {
    seen.error = String(error)
  }
  seen.xhr = await xhrFetch(url).then(
    () => 'load',
    ({ message }) => message,
  )
  return seen
}

const page = await browser.newPage()
await page.goto(site.origin)
const expected = {}
for (const [kind, url] of Object.entries(real.origins)) {
  expected[kind] = await page.evaluate(observe, url)
}
// A page cannot tell why a connection was not made.
expected.dns = expected.timeout = expected.refused

for (const transport of ['worker', 'page']) {
  describe(`through the ${transport}`, () => {
    for (const [kind, failure] of Object.entries(expected)) {
      it(`"${kind}" is the network error that a page gets`, async (t) => {
        await page.evaluate(
          async (options) => {
            globalThis.worker = setupWorker(http.get('/api/:kind', (it) => fault(it.params.kind)))
            await worker.start(options)
          },
          { transport },
        )
        t.after(() => page.evaluate(() => worker.stop()))
        assert.deepEqual(await page.evaluate(observe, `/api/${kind}`), failure)
        assert.deepEqual([failure.xhr, site.apiRequests()], ['error', []])
      })
    }
  })
}
