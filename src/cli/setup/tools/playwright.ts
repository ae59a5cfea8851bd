import type { Tool } from '../plan.ts'
import { next } from './next.ts'
import { FRAMEWORKS } from './vite.ts'

export const playwright: Tool = {
  name: 'Playwright',
  takesCommonJs: true,
  isUsed: (project) => project.dependsOn('@playwright/test'),
  setUp(plan) {
    const name = plan.mocks.pathOf('playwright')
    const note = `A Playwright spec is mocked if it imports "test" and "expect" from ${name}. To fail a spec on a request that no handler matches, give createNetworkFixture the option { onUnhandledRequest: 'error' } there.`
    plan.createRunnerFile('playwright', plan.mocks.playwrightCode(), note)

    if (![...FRAMEWORKS, next].some((it) => it.isUsed(plan.project))) return
    const config = plan.project.find('playwright.config')
    if (config && plan.stringsOf(config).some((it) => it.includes('standin/register'))) return
    // Not an edit, since a server that waits on a `url` or is reused would still call the real API.
    plan.ask(
      `To let each spec mock what the app's server fetches, add this to "webServer" in ${config ?? "Playwright's configuration"}. Have it wait for a "port" and not a "url", and leave "reuseExistingServer" off:`,
      ["env: { NODE_OPTIONS: '--require standin/register' }"],
    )
  },
}
