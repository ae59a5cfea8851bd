import { spawnSync } from 'node:child_process'
import { join } from 'node:path'

export const project = join(import.meta.dirname, 'project')

/** Runs one of the project's tools, and gives its exit status and all that it printed. */
export function runTool(script, args, env = {}) {
  const { status, stdout, stderr } = spawnSync(
    process.execPath,
    [join('node_modules', script), ...args],
    {
      cwd: project,
      env: { ...process.env, ...env },
      encoding: 'utf8',
    },
  )
  return { status, output: stdout + stderr }
}
