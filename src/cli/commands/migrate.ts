import { resolve } from 'node:path'
import { CliError, type Arguments, type Command } from '../command.ts'

/** The options that mean nothing beside each of these. */
const EXCLUDED_BY: Readonly<Record<string, readonly string[]>> = {
  undo: ['verify', 'rewrite'],
  verify: ['dry-run'],
}

export const migrate: Command = {
  name: 'migrate',
  summary: 'Switch a project from msw to standin',
  positionals: [],
  options: {
    verify: { summary: 'Also install, and compare the tests before and after' },
    undo: { summary: 'Restore the files that have not been edited since the switch' },
    rewrite: { summary: 'Change the imports to "standin" instead of installing it as "msw"' },
    'dry-run': { summary: 'Show the changes, and write nothing' },
    source: { value: 'where', summary: 'The tarball, git URL or version of standin to install' },
    'package-manager': {
      value: 'name',
      summary: 'npm, pnpm or yarn, if the project does not tell',
    },
    'test-command': { value: 'command', summary: 'What --verify runs instead of the test script' },
    'install-command': { value: 'command', summary: 'What --verify runs to install' },
    cwd: { value: 'path', summary: 'Work in this folder instead of the current one' },
  },
  async run(args) {
    checkCombination(args)
    const { values, switches } = args
    const isDryRun = switches['dry-run'] ?? false
    const options = {
      folder: resolve(values.cwd ?? '.'),
      source: values.source,
      packageManager: values['package-manager'],
      rewrite: switches.rewrite ?? false,
      testCommand: values['test-command'],
      installCommand: values['install-command'],
    }
    // Each is loaded here, so that the other commands start without the parsers.
    if (switches.undo) {
      const { undoMigration } = await import('../migrate/undo.ts')
      console.log(undoMigration(options.folder, isDryRun))
    } else if (switches.verify) {
      const { verifyMigration } = await import('../migrate/verify.ts')
      verifyMigration(options)
    } else {
      const { runMigration } = await import('../migrate/run.ts')
      console.log(runMigration(options, isDryRun))
    }
  },
}

function checkCombination({ values, switches }: Arguments): void {
  for (const [name, others] of Object.entries(EXCLUDED_BY)) {
    const other = switches[name] && others.find((it) => switches[it])
    if (other) throw new CliError(`--${name} and --${other} do not go together. Leave one out.`)
  }
  const stray = ['test-command', 'install-command'].find((name) => values[name])
  if (stray && !switches.verify) throw new CliError(`--${stray} is for --verify. Add that too.`)
}
