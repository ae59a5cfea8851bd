import { after, before, describe, test } from 'node:test'
import { startSite } from './site.js'

/**
 * Launches a browser once, and has each of `definitions` add its tests. A test written with `it`
 * gets a site of its own and `open(path)` for tabs on it. Both are closed when it ends.
 */
export function inBrowser(engine, launch, definitions) {
  const skip = engine === 'WebKit' && process.platform !== 'linux' && 'WebKitGTK needs Linux'

  describe(engine, { skip }, () => {
    let browser
    before(async () => (browser = await launch()))
    after(() => browser?.close())

    function it(name, ...rest) {
      const run = rest.pop()
      test(name, { timeout: 90_000, ...rest[0] }, async (t) => {
        const site = await startSite()
        const tabs = []
        t.after(async () => {
          // A test may have closed a tab itself.
          for (const tab of tabs) await tab.close().catch(() => {})
          await site.close()
        })
        const open = async (path = '/') => {
          tabs.push(await browser.open(new URL(path, site.origin).href))
          return tabs.at(-1)
        }
        await run({ site, open, t })
      })
    }
    for (const define of definitions) define({ it, engine })
  })
}
