import { example } from '../../support/example.js'
import { copyOfProject } from '../../support/project-copy.js'

export function copyOfExample(name) {
  const project = copyOfProject('examples/nextjs', '.', name)
  const { folder } = example('examples/nextjs')
  project.edit('next.config.ts', 'import.meta.dirname', JSON.stringify(folder))
  return project
}
