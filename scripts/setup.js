// Runs on whichever Node the machine has, before anything is installed.
import { spawnSync } from 'node:child_process'
import { createHash } from 'node:crypto'
import { existsSync, readFileSync, writeFileSync } from 'node:fs'
import { delimiter, join } from 'node:path'
import { fileURLToPath } from 'node:url'

export const root = fileURLToPath(new URL('..', import.meta.url))

/** Runs a command with the project's tools, and its pinned Node, first on the PATH. */
export function run(command, args, { cwd = root, env } = {}) {
  const PATH = join(root, 'node_modules', '.bin') + delimiter + process.env.PATH
  const { status, error } = spawnSync(command, args, {
    cwd,
    env: { ...process.env, ...env, PATH },
    stdio: 'inherit',
    shell: process.platform === 'win32',
  })
  if (error) throw error
  if (status !== 0) process.exit(status ?? 1)
}

/** Installs a folder's dependencies, unless that was already done for its lockfile. */
export function install(folder = root) {
  const stamp = join(folder, 'node_modules', '.lockfile-hash')
  const lockfile = readFileSync(join(folder, 'package-lock.json'))
  const hash = createHash('sha256').update(lockfile).digest('hex')
  if (existsSync(stamp) && readFileSync(stamp, 'utf8') === hash) return
  run('npm', ['ci', '--include=dev', '--no-audit', '--no-fund', '--loglevel=error'], {
    cwd: folder,
  })
  writeFileSync(stamp, hash)
}

export function installAndBuild() {
  install()
  run('npm', ['run', '--silent', 'build'])
}
