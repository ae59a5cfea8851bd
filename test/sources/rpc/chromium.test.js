import assert from 'node:assert/strict'
import { readFileSync } from 'node:fs'
import { createServer } from 'node:http'
import { test } from 'node:test'
import { build } from 'esbuild'
import { mockContext } from 'standin/playwright'
import { rpc } from 'standin/rpc'
import { driverOf } from '../../devtools/panel.js'
import { launchChromium } from '../../support/browsers.js'
import { Library } from './.cache/library_pb.js'
import { library } from './library.js'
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

  await t.test('the panel shows the messages of a binary call', async () => {
    await page.evaluate(() => (worker.reset(), showPanel(), sayOverGrpcWeb('<b>hi</b>')))
    const { row, details } = driverOf(page)
    await page.getByRole('button', { name: /^standin/ }).click()
    await row(/^200 .*Library\/Say/).click()
    await details.getByText('"<b>hi</b>"').nth(1).waitFor()
  })

  await t.test('under Playwright', async () => {
    const context = await browser.newContext()
    const handlers = rpc.service(Library, library, { baseUrl: 'https://library.test' })
    await mockContext(context, { handlers })
    const routed = await context.newPage()
    await routed.goto(origin)
    assert.deepEqual(await routed.evaluate(() => observeAt('https://library.test')), real)
  })
})
