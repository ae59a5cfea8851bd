import { resolve } from 'node:path'
import type { Command } from '../command.ts'

export const migrate: Command = {
  name: 'migrate',
  summary: 'Switch a project from msw 1, 2 or 3 to standin',
  positionals: [],
  options: {
    rewrite: { summary: 'Change the imports to "standin" instead of installing it as "msw"' },
    'dry-run': { summary: 'Show the changes, and write nothing' },
    source: { value: 'where', summary: 'The tarball, git URL or version of standin to install' },
    'package-manager': {
      value: 'name',
      summary: 'npm, pnpm or yarn, if the project does not tell',
    },
    cwd: { value: 'path', summary: 'Work in this folder instead of the current one' },
  },
  async run({ values, switches }) {
    // Loaded here, so that the other commands start without its parsers.
    const { runMigration } = await import('../migrate/run.ts')
    const output = runMigration({
      folder: resolve(values.cwd ?? '.'),
      source: values.source,
      packageManager: values['package-manager'],
      rewrite: switches.rewrite ?? false,
      dryRun: switches['dry-run'] ?? false,
    })
    console.log(output)
  },
}
