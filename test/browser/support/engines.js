// Three browsers behind one small interface: `open(url)` gives a tab with `evaluate`, `goto` and
// `close`. Chromium's tabs are Playwright pages, so its tests can also use the DevTools protocol.
import puppeteer from 'puppeteer-core'
import { launchChromium, pathOf } from '../../support/browsers.js'
import { launchWebKit } from './webkit.js'

/** Resolves to loopback, but is no secure context. */
export const INSECURE_HOST = 'insecure.test'

function withTabs(browser, context = browser) {
  return {
    async open(url) {
      const tab = await context.newPage()
      await tab.goto(url)
      return tab
    },
    close: () => browser.close(),
  }
}

export const engines = {
  async Chromium() {
    const args = [`--host-resolver-rules=MAP ${INSECURE_HOST} 127.0.0.1`]
    const browser = await launchChromium({ args })
    return withTabs(browser, await browser.newContext())
  },
  async Firefox(preferences) {
    const browser = await puppeteer.launch({
      browser: 'firefox',
      executablePath: pathOf('Firefox'),
      extraPrefsFirefox: { 'network.dns.localDomains': INSECURE_HOST, ...preferences },
    })
    return withTabs(browser)
  },
  WebKit: launchWebKit,
}
