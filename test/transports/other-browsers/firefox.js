import puppeteer from 'puppeteer-core'
import { INSECURE_HOST, openTab } from '../browser/support/tab.js'
import { pathOf } from '../../support/browsers.js'

/** With `idleMilliseconds`, Firefox stops a worker that soon, in place of after 30 seconds. */
export function launchPuppeteer({ idleMilliseconds = 30_000 } = {}) {
  return puppeteer.launch({
    browser: 'firefox',
    executablePath: pathOf('Firefox'),
    extraPrefsFirefox: {
      'network.dns.localDomains': INSECURE_HOST,
      'dom.serviceWorkers.idle_timeout': idleMilliseconds,
    },
  })
}

export async function launchFirefox(options) {
  const browser = await launchPuppeteer(options)
  return {
    async open(url) {
      const page = await browser.newPage()
      return openTab(page, url, (navigation) => ({
        // Only Firefox still honours this argument.
        hardReload: () =>
          navigation(() => page.evaluate('setTimeout(() => location.reload(true))')),
        // Its driver has no command for it, so the worker is left idle until Firefox stops it.
        stopServiceWorkers: () => {},
      }))
    },
    close: () => browser.close(),
  }
}
