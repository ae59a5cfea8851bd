import { after, before, describe, test } from 'node:test'
import { engines } from './engines.js'
import { startSite } from './site.js'

/** `BROWSERS=Firefox,WebKit` narrows a run. */
const chosen = process.env.BROWSERS?.split(',') ?? Object.keys(engines)
for (const name of chosen) {
  if (!engines[name]) throw new Error(`BROWSERS may list ${Object.keys(engines)}, but not ${name}.`)
}

/**
 * Launches a browser once, and has each of `definitions` add its tests. A test written with `it`
 * gets a site of its own and `open(path)` for tabs on it. Both are closed when it ends.
 */
export function inBrowser(engine, definitions, launchOptions) {
  const isAbsent = engine === 'WebKit' && process.platform !== 'linux'
  const skip = isAbsent ? 'WebKitGTK needs Linux' : !chosen.includes(engine) && 'not in BROWSERS'

  describe(engine, { skip }, () => {
    let browser
    before(async () => (browser = await engines[engine](launchOptions)))
    after(() => browser?.close())

    function it(name, ...rest) {
      const run = rest.pop()
      test(name, { timeout: 20_000, ...rest[0] }, async (t) => {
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
