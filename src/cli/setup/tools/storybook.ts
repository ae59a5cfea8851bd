import type { Plan, Tool } from '../plan.ts'
import { importLine } from '../style.ts'

const ADDON = 'standin/storybook'

export const storybook: Tool = {
  name: 'Storybook',
  isUsed: (project) => project.dependsOn('storybook') || project.has('.storybook'),
  setUp(plan) {
    const main = plan.project.find('.storybook/main')
    const code = [`addons: ['${ADDON}']`]
    if (!main)
      return plan.ask(
        "There is no .storybook/main file. Add this to Storybook's configuration:",
        code,
      )
    if (!plan.stringsOf(main).includes(ADDON)) {
      plan.edit(main, code, (config) => config.addToList(['addons'], `'${ADDON}'`))
    }
    startInPreview(plan)
  },
}

// In the preview itself, since `"sideEffects": false` would drop the import of a file that did it.
function startInPreview(plan: Plan): void {
  const { mocks, project } = plan
  const name = project.find('.storybook/preview') ?? `.storybook/preview.${mocks.extension}`
  plan.create(name, 'export default {};\n')
  if (plan.stringsOf(name).includes(ADDON)) return

  // With CSF factories, Storybook takes no preview code from the add-ons in its main file.
  const hasFactories = /\bdefinePreview\b/.test(plan.file(name).text)
  const names = hasFactories ? ['initialize', 'standin'] : ['initialize']
  const handlers = `../mocks/${mocks.specifier}`
  const start = `initialize({}, handlers)${mocks.hasScenarios ? '.scenarios(scenarios)' : ''};`
  const code = [
    importLine(names, ADDON, false),
    importLine(mocks.names, handlers, false),
    start,
    ...(hasFactories ? ['addons: [standin()]'] : []),
  ]
  plan.edit(name, code, (config) => {
    config.addImport(names, ADDON)
    config.addImport(mocks.names, handlers)
    config.addAfterImports(`\n${start}`)
    if (hasFactories) config.addToList(['addons'], 'standin()')
  })
}
