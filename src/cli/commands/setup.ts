import { resolve } from 'node:path'
import type { Command } from '../command.ts'

export const setup: Command = {
  name: 'setup',
  summary: "Write a mocks folder, and add it to the configuration of the project's tools",
  positionals: [],
  options: {
    'dry-run': { summary: 'Show the changes, and write nothing' },
    cwd: { value: 'path', summary: 'Work in this folder instead of the current one' },
  },
  async run({ values, switches }) {
    // Loaded here, so that the other commands start without the parsers.
    const { runSetup } = await import('../setup/run.ts')
    console.log(runSetup(resolve(values.cwd ?? '.'), switches['dry-run'] ?? false))
  },
}
