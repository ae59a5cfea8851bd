import { posix } from 'node:path'
import { fromRoot } from '../paths.ts'
import type { Tool } from '../plan.ts'
import type { Project } from '../project.ts'
import { hasOwnSetup, namesFile, projectsOf, writeSetupFile } from './runner-setup.ts'

/** Each lets Jest load TypeScript and `import` statements. */
const COMPILERS = [
  'ts-jest',
  '@swc/jest',
  '@swc-node/jest',
  'esbuild-jest',
  '@babel/preset-typescript',
  'jest-preset-angular',
  'jest-expo',
  'next',
  'react-native',
]

export const jest: Tool = {
  name: 'Jest',
  takesCommonJs: true,
  isUsed: (project) => project.dependsOn('jest'),
  setUp(plan) {
    const { project, mocks } = plan
    const setupFile = mocks.pathOf('jest')
    const code = [`setupFilesAfterEnv: ['<rootDir>/${setupFile}']`]
    const name = configNameOf(project)
    if (hasOwnSetup(plan, name)) return
    writeSetupFile(plan, 'jest')
    if (namesFile(plan, name, setupFile)) return

    // A set-up file that Jest cannot load would fail every test.
    if (mocks.language === 'module' && !loadsImports(project)) {
      const task = `The mocks are ES modules, which Jest is not set up to load. Once it is, as with @babel/preset-env, add this to its configuration:`
      return plan.ask(task, code)
    }
    const top = name === 'package.json' ? ['jest'] : []
    plan.edit(name, code, (config) => {
      for (const at of projectsOf(config, [...top, 'projects'], top)) {
        const path = fromRoot(setupFile, config, [[...at, 'rootDir']], posix.dirname(name))
        config.addToList([...at, 'setupFilesAfterEnv'], `'<rootDir>/${path}'`)
      }
    })
  },
}

export function jestLoadsTypeScript(project: Project): boolean {
  return project.dependsOn(...COMPILERS)
}

function loadsImports(project: Project): boolean {
  const isNative = project.isModule && project.scripts.some((it) => it.includes('vm-modules'))
  return isNative || project.dependsOn('@babel/preset-env', ...COMPILERS)
}

function configNameOf(project: Project): string {
  const { jest: field } = project.fields
  if (field !== undefined) return typeof field === 'string' ? field : 'package.json'
  if (project.has('jest.config.json')) return 'jest.config.json'
  return project.configOf('jest') ?? 'package.json'
}
