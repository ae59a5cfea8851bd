// Three browsers behind one small interface. `open(url)` gives a tab with `evaluate`, `goto`,
// `reload`, `navigateBy` and `close`, and where the driver can, `hardReload` and `stopServiceWorkers`.
import { setTimeout } from 'node:timers/promises'
import puppeteer from 'puppeteer-core'
import { launchChromium, pathOf } from '../../support/browsers.js'
import { launchWebKit } from './webkit.js'

/** Resolves to loopback, but is no secure context. */
export const INSECURE_HOST = 'insecure.test'

/** Playwright's and Puppeteer's pages have this much in common. */
async function openTab(page, url, abilities) {
  const navigation = async (cause) => void (await Promise.all([page.waitForNavigation(), cause()]))
  await page.goto(url)
  return {
    evaluate: (...args) => page.evaluate(...args),
    goto: (address) => page.goto(address),
    reload: () => page.reload(),
    navigateBy: (run) => navigation(() => page.evaluate(run)),
    close: () => page.close(),
    ...abilities(navigation),
  }
}

async function launchChromiumEngine() {
  const args = [`--host-resolver-rules=MAP ${INSECURE_HOST} 127.0.0.1`]
  const browser = await launchChromium({ args })
  const context = await browser.newContext()
  return {
    async open(url) {
      const page = await context.newPage()
      const devTools = await context.newCDPSession(page)
      return openTab(page, url, (navigation) => ({
        hardReload: () => navigation(() => devTools.send('Page.reload', { ignoreCache: true })),
        async stopServiceWorkers() {
          await devTools.send('ServiceWorker.enable')
          await devTools.send('ServiceWorker.stopAllWorkers')
        },
      }))
    },
    close: () => browser.close(),
  }
}

/** With `idleMilliseconds`, Firefox stops a worker that soon, in place of after 30 seconds. */
async function launchFirefox({ idleMilliseconds = 30_000 } = {}) {
  const browser = await puppeteer.launch({
    browser: 'firefox',
    executablePath: pathOf('Firefox'),
    extraPrefsFirefox: {
      'network.dns.localDomains': INSECURE_HOST,
      'dom.serviceWorkers.idle_timeout': idleMilliseconds,
    },
  })
  return {
    async open(url) {
      const page = await browser.newPage()
      return openTab(page, url, (navigation) => ({
        // Only Firefox still honours this argument.
        hardReload: () =>
          navigation(() => page.evaluate('setTimeout(() => location.reload(true))')),
        // Its driver has no command for it, so the worker is left idle until Firefox stops it.
        stopServiceWorkers: () => setTimeout(idleMilliseconds * 5),
      }))
    },
    close: () => browser.close(),
  }
}

export const engines = {
  Chromium: launchChromiumEngine,
  Firefox: launchFirefox,
  WebKit: launchWebKit,
}
