import { launchChromium } from '../../../support/browsers.js'
import { INSECURE_HOST, openTab } from './tab.js'

export async function launchChromiumEngine() {
  const args = [`--host-resolver-rules=MAP ${INSECURE_HOST} 127.0.0.1`]
  const browser = await launchChromium({ args })
  const context = await browser.newContext()
  return {
    async open(url) {
      const page = await context.newPage()
      const devTools = await context.newCDPSession(page)
      return openTab(page, url, (navigation) => ({
        hardReload: () => navigation(() => devTools.send('Page.reload', { ignoreCache: true })),
        async bypassServiceWorkers() {
          await devTools.send('Network.enable')
          await devTools.send('Network.setBypassServiceWorker', { bypass: true })
        },
        async stopServiceWorkers() {
          await devTools.send('ServiceWorker.enable')
          await devTools.send('ServiceWorker.stopAllWorkers')
        },
      }))
    },
    close: () => browser.close(),
  }
}
