import assert from 'node:assert/strict'
import { readFileSync } from 'node:fs'
import { createServer } from 'node:http'
import { test } from 'node:test'
import { build } from 'esbuild'
import { launchChromium } from '../../support/browsers.js'
import { here, startConnectServer } from './support.js'

test('connect-web observes from the mocks what it does from a real server', async (t) => {
  const bundle = await build({ entryPoints: [here('page.js')], bundle: true, write: false })
  const scripts = {
    '/page.js': bundle.outputFiles[0].text,
    '/mockServiceWorker.js': readFileSync(
      here('node_modules/standin/dist/worker/mockServiceWorker.js'),
    ),
  }
  const origin = await startConnectServer(t, createServer, ({ url }, response) => {
    response.setHeader('content-type', scripts[url] ? 'text/javascript' : 'text/html')
    response.end(scripts[url] ?? '<link rel="icon" href="data:,"><script src="/page.js"></script>')
  })
  const browser = await launchChromium()
  t.after(() => browser.close())
  const page = await browser.newPage()
  await page.goto(origin)
  const real = await page.evaluate((url) => observeAt(url), origin)
  assert.deepEqual(real.grpcWeb.brokenStream.details, ['Jane'])
  assert.equal(real.binaryWithGet.fields.seen[0].title, 'GET')

  for (const transport of ['worker', 'page']) {
    await t.test(`with the transport "${transport}"`, async () => {
      await page.reload()
      await page.evaluate((it) => startMocks({ transport: it }), transport)
      assert.deepEqual(await page.evaluate(() => observeAt('https://library.test')), real)
      await page.evaluate(() => worker.verify())
    })
  }
})
