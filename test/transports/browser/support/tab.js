// Every browser is driven through one small interface. `open(url)` gives a tab with `evaluate`, `goto`,
// `reload`, `navigateBy` and `close`, and where the driver can, `hardReload` and `stopServiceWorkers`.

/** Resolves to loopback, but is no secure context. */
export const INSECURE_HOST = 'insecure.test'

/** Playwright's and Puppeteer's pages have this much in common. */
export async function openTab(page, url, abilities) {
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
