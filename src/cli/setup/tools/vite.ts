// The frameworks that run on Vite differ only in where its plugins are listed.
import type { SettingPath } from '../config-file.ts'
import { fromRoot } from '../paths.ts'
import type { Plan, Tool } from '../plan.ts'
import type { Project } from '../project.ts'

const STARTS_VITE = /(^|[\s&;])vite(\s+(dev|serve)\b|\s+-|\s*($|[&;]))/

export const FRAMEWORKS: readonly Tool[] = [
  framework('SvelteKit', '@sveltejs/kit', 'vite', ['plugins']),
  framework('React Router', '@react-router/dev', 'vite', ['plugins']),
  framework('Nuxt', 'nuxt', 'nuxt', ['vite', 'plugins']),
  framework('Astro', 'astro', 'astro', ['vite', 'plugins']),
]

const plainVite: Tool = {
  name: 'Vite',
  // A library has Vite for its build or its tests, and no page to mock.
  isUsed: (project) =>
    project.dependsOn('vite') &&
    !FRAMEWORKS.some((it) => it.isUsed(project)) &&
    (project.has('index.html') || project.scripts.some((script) => STARTS_VITE.test(script))),
  setUp: (plan) => addPlugin(plan, 'vite', ['plugins']),
}

export const VITE_TOOLS: readonly Tool[] = [...FRAMEWORKS, plainVite]

function framework(name: string, dependency: string, tool: string, list: SettingPath): Tool {
  return {
    name,
    isUsed: (project: Project) => project.dependsOn(dependency),
    setUp: (plan) => addPlugin(plan, tool, list),
  }
}

function addPlugin(plan: Plan, tool: string, list: SettingPath): void {
  const { handlers } = plan.mocks
  const pluginFor = (path: string): string => `standin({ handlers: '${path}', devtools: true })`
  const setting = `plugins: [${pluginFor(handlers)}]`
  const code = [
    "import { standin } from 'standin/vite'",
    tool === 'vite' ? setting : `vite: { ${setting} }`,
  ]
  const name = plan.project.configOf(tool) ?? plan.createConfig(`${tool}.config`)
  if (plan.stringsOf(name).includes('standin/vite')) return
  plan.edit(name, code, (config) => {
    config.addImport(['standin'], 'standin/vite')
    config.addToList(list, pluginFor(fromRoot(handlers, config, [['root']])))
  })
}
