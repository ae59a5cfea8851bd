import type { Tool } from '../plan.ts'

export const playwright: Tool = {
  name: 'Playwright',
  takesCommonJs: true,
  isUsed: (project) => project.dependsOn('@playwright/test'),
  setUp(plan) {
    const name = plan.mocks.pathOf('playwright')
    const note = `A Playwright spec is mocked if it imports "test" and "expect" from ${name}.`
    plan.createRunnerFile('playwright', plan.mocks.playwrightCode(), note)
  },
}
