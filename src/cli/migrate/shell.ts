import { spawnSync } from 'node:child_process'
import { closeSync, openSync, readFileSync } from 'node:fs'
import { stripVTControlCharacters } from 'node:util'
import { CliError } from '../command.ts'

export interface ShellCommand {
  readonly line: string
  readonly folder: string
  readonly env: Readonly<Record<string, string>>
}

export interface ShellRun {
  readonly hasSucceeded: boolean
  /** Without colours. */
  readonly output: string
  readonly seconds: number
}

/**
 * Runs every command, even after one has failed. The output goes to a file, which a person can
 * follow, and which does not hold us up as a pipe would if a test left a process running.
 */
export function runLogged(commands: readonly ShellCommand[], logPath: string): ShellRun {
  const log = openSync(logPath, 'w')
  const start = performance.now()
  try {
    const statuses = commands.map(({ line, folder, env }) => {
      const { status, error } = spawnSync(line, {
        shell: true,
        cwd: folder,
        env: { ...process.env, ...env },
        stdio: ['ignore', log, log],
      })
      if (error) throw new CliError(`"${line}" cannot be started: ${error.message}.`)
      return status
    })
    return {
      hasSucceeded: statuses.every((status) => status === 0),
      output: stripVTControlCharacters(readFileSync(logPath, 'utf8')),
      seconds: (performance.now() - start) / 1000,
    }
  } finally {
    closeSync(log)
  }
}
