import { after, before, test } from 'node:test'
import { startSite } from '../transports/browser/support/site.js'
import { launchChromium } from './browsers.js'

/**
 * Gives a `test` whose body gets a page on a site of its own. In the page, standin's
 * exports are globals, and so is a `worker` that has started strictly, with no handlers.
 */
export function testsIn(launch) {
  let browser
  before(async () => (browser = await launch()))
  after(() => browser.close())
  return (title, run) =>
    test(title, { timeout: 60_000 }, async (t) => {
      const site = await startSite()
      const page = await browser.newPage()
      t.after(() => page.close().then(site.close))
      await page.goto(site.origin)
      await page.evaluate(async () => {
        globalThis.worker = setupWorker()
        await worker.start({ onUnhandledRequest: 'error' })
      })
      await run(page, site, t)
    })
}

export const testsInChromium = () => testsIn(launchChromium)
