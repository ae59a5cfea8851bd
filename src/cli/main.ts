#!/usr/bin/env node
import { readFileSync } from 'node:fs'
import { messageOf } from '../core/base/errors.ts'
import { nearestName } from '../core/base/option-check.ts'
import { parseArguments } from './arguments.ts'
import { check } from './commands/check.ts'
import { coverage } from './commands/coverage.ts'
import { generate } from './commands/generate.ts'
import { init } from './commands/init.ts'
import { migrate } from './commands/migrate.ts'
import { serve } from './commands/serve.ts'
import { setup } from './commands/setup.ts'
import { CliError, type Command } from './command.ts'
import { commandHelp, mainHelp } from './help.ts'

const COMMANDS: readonly Command[] = [setup, init, migrate, generate, serve, check, coverage]

async function main(args: readonly string[]): Promise<void> {
  const [name, ...rest] = args
  if (args.includes('--version') || name === '-v') return console.log(version())
  if (name === '--help' || name === '-h') return console.log(mainHelp(COMMANDS))
  if (name === 'help') return main([...rest.slice(0, 1), '--help'])

  const command = findCommand(name)
  if (rest.includes('--help') || rest.includes('-h')) return console.log(commandHelp(command))
  await command.run(parseArguments(command, rest))
}

function findCommand(name: string | undefined): Command {
  const command = COMMANDS.find((candidate) => candidate.name === name)
  if (command) return command
  const names = COMMANDS.map((candidate) => candidate.name)
  if (name === undefined || name.startsWith('-')) {
    throw new CliError(`Name a command first: ${names.join(', ')}. See "standin --help".`)
  }
  const nearest = nearestName(name, names)
  const hint = nearest ? `Did you mean "${nearest}"?` : `The commands are: ${names.join(', ')}.`
  throw new CliError(`There is no command "${name}". ${hint}`)
}

function version(): string {
  const manifest = readFileSync(new URL('../../package.json', import.meta.url), 'utf8')
  return (JSON.parse(manifest) as { version: string }).version
}

try {
  await main(process.argv.slice(2))
} catch (error) {
  // Anything else is a bug, and its stack belongs in the report.
  if (!(error instanceof CliError)) throw error
  console.error(`standin: ${messageOf(error).replace(/\s*[\r\n]\s*/g, ' ')}`)
  process.exitCode = 1
}
