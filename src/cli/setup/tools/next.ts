import type { Tool } from '../plan.ts'

export const next: Tool = {
  name: 'Next.js',
  isUsed: (project) => project.dependsOn('next'),
  setUp(plan) {
    const options = `{ handlers: '${plan.mocks.handlers}', devtools: true }`
    const code = [
      "import { withStandin } from 'standin/next'",
      `export default withStandin(nextConfig, ${options})`,
    ]
    const name = plan.project.find('next.config') ?? plan.createConfig('next.config')
    if (plan.stringsOf(name).includes('standin/next')) return
    plan.edit(name, code, (config) => {
      config.addImport(['withStandin'], 'standin/next')
      config.wrapExport('withStandin', options)
    })
  },
}
