import assert from 'node:assert/strict'
import { after, describe, it } from 'node:test'
import { startSite } from '../../transports/browser/support/site.js'
import { launchChromium } from '../../support/browsers.js'

const [browser, site] = await Promise.all([launchChromium(), startSite()])
after(() => Promise.all([browser.close(), site.close()]))
const page = await browser.newPage()
await page.goto(site.origin)

for (const transport of ['worker', 'page']) {
  describe(`through the ${transport}`, () => {
    async function run(t, scenario) {
      t.after(() => page.evaluate(() => worker.stop()))
      return page.evaluate(scenario, transport)
    }

    it('serves groups and routers', async (t) => {
      const seen = await run(t, async (transport) => {
        const { createRouter } = await import('/dist/router.mjs')
        const router = createRouter('/users')
        router.use((_, res, next) => (res.headers.set('set-cookie', 'seen=1'), next()))
        router.get('/:id', (req, res) => res.send(`${req.path} ${req.cookies.seen}`))
        const around = async (_, next) => (await next()).headers.set('x-via', 'group')
        globalThis.worker = setupWorker(...group({ baseUrl: '/api', around }, router.handlers))
        await worker.start({ transport })
        const { headers } = await fetch('/api/users/7')
        return [headers.get('x-via'), await xhrText('/api/users/8#top'), await text('/users/7')]
      })
      assert.deepEqual(seen, ['group', '/8 1', 'real'])
    })

    it('takes baseUrl, on the page or elsewhere', async (t) => {
      const seen = await run(t, async (transport) => {
        globalThis.worker = setupWorker(says('/who', 'mocked'), picture('/logo.svg', 7))
        await worker.start({ transport, baseUrl: 'https://api.test/v1' })
        const elsewhere = await text('https://api.test/v1/who')
        await worker.stop()
        await worker.start({ transport, baseUrl: '/api' })
        const image = transport === 'worker' && (await load('img', { src: '/api/logo.svg' }))
        return [elsewhere, await text('/api/who'), await text('/who'), image && image.naturalWidth]
      })
      assert.deepEqual(seen, ['mocked', 'mocked', 'real', transport === 'worker' && 7])
    })

    it('waits for the latency on the global clock', async (t) => {
      const seen = await run(t, async (transport) => {
        await startAs('late', { transport, latency: 987_654 })
        const realSetTimeout = setTimeout
        const timer = Promise.withResolvers()
        globalThis.setTimeout = (callback, time) =>
          time === 987_654 ? timer.resolve(callback) : realSetTimeout(callback, time)
        const answer = text('/api/who')
        const fire = await Promise.race([timer.promise, answer])
        globalThis.setTimeout = realSetTimeout
        fire()
        return answer
      })
      assert.equal(seen, 'late')
    })
  })
}
