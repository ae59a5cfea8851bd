import { fromRoot } from '../paths.ts'
import type { Plan, Tool } from '../plan.ts'
import { hasOwnSetup, namesFile, projectsOf, writeSetupFile } from './runner-setup.ts'

export const vitest: Tool = {
  name: 'Vitest',
  isUsed: (project) => project.dependsOn('vitest'),
  setUp(plan) {
    const setupFile = plan.mocks.pathOf('vitest')
    const code = [`test: { setupFiles: ['${setupFile}'] }`]
    const name = configNameOf(plan)
    if (hasOwnSetup(plan, name)) return
    if (namesFile(plan, name, setupFile)) return writeSetupFile(plan, 'vitest')

    if (name === 'angular.json') {
      writeSetupFile(plan, 'vitest')
      const task = `Add this to the options of "test" in ${name}, and ${setupFile} to "include" in tsconfig.spec.json:`
      return plan.ask(task, [`"setupFiles": ["${setupFile}"]`])
    }

    let isNeeded = true
    plan.edit(name, code, (config) => {
      const projects = projectsOf(config, ['test', 'projects'], [])
      isNeeded = projects.length > 0
      for (const at of projects) {
        const path = fromRoot(setupFile, config, [
          [...at, 'test', 'root'],
          [...at, 'root'],
        ])
        config.addToList([...at, 'test', 'setupFiles'], `'${path}'`)
      }
      // Vite's own types do not know the key "test".
      const { text } = plan.file(name)
      if (
        isNeeded &&
        /\.[cm]?ts$/.test(name) &&
        plan.stringsOf(name).includes('vite') &&
        !/['"]vitest(\/config)?['"]/.test(text)
      ) {
        config.addTypeReference('vitest/config')
      }
    })
    if (isNeeded) writeSetupFile(plan, 'vitest')
  },
}

function configNameOf(plan: Plan): string {
  const { project } = plan
  return (
    project.find('vitest.workspace') ??
    project.configOf('vitest') ??
    // `ng test` runs Vitest with settings of its own.
    (project.has('angular.json') ? 'angular.json' : undefined) ??
    // A file of Vitest's own would hide Vite's, with its plugins and aliases.
    project.find('vite.config') ??
    plan.changes
      .map((file) => file.pathFrom(project.folder))
      .find((it) => it.startsWith('vite.config.')) ??
    plan.createConfig('vitest.config')
  )
}
