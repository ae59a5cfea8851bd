// What Vitest and Jest have in common: a set-up file, named in a list for each of their projects.
import { posix } from 'node:path'
import type { ConfigFile, SettingPath } from '../config-file.ts'
import type { Plan } from '../plan.ts'
import { CannotEdit, flatten, itemsOf, stringsIn } from '../syntax.ts'

const STARTS_MOCKING = /['"]standin\/(vitest|jest|node)['"]/

/** Whether the configuration names a set-up file of the user's own that already starts a mock. */
export function hasOwnSetup(plan: Plan, configName: string): boolean {
  return plan.stringsOf(configName).some((text) => {
    const name = posix.normalize(text.replace('<rootDir>/', ''))
    const isModule = /\.[cm]?[jt]sx?$/.test(name) && plan.project.has(name)
    return isModule && STARTS_MOCKING.test(plan.file(name).text)
  })
}

export function namesFile(plan: Plan, configName: string, setupFile: string): boolean {
  return plan.stringsOf(configName).some((text) => text.endsWith(setupFile))
}

export function writeSetupFile(plan: Plan, runner: 'vitest' | 'jest'): void {
  const name = plan.mocks.pathOf(runner)
  const note = `With ${name}, a request that no handler matches fails its test.`
  plan.createRunnerFile(runner, plan.mocks.runnerCode(runner), note)
}

/** Where the settings of each project are. A runner without `projects` is one project. */
export function projectsOf(config: ConfigFile, list: SettingPath, top: SettingPath): SettingPath[] {
  const value = config.peek(list)
  if (!value) return [top]
  if (value.length > 1 || value[0]!.value !== '[')
    throw new CannotEdit('"projects" is not a plain list')
  return itemsOf(value[0]!).flatMap((project, at) => {
    // Storybook's add-on gives its stories their mocks, and a second mock would refuse them.
    if (flatten(project).some(({ value }) => value === 'storybookTest')) return []
    if (project[0]!.value === '{') return [[...list, at]]
    const [name = 'one of them'] = stringsIn(project)
    throw new CannotEdit(`each of its projects needs the line, and ${name} is defined elsewhere`)
  })
}
