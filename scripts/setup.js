// Runs on whichever Node the machine has, before anything is installed.
import { spawnSync } from 'node:child_process'
import { createHash } from 'node:crypto'
import { existsSync, readFileSync, writeFileSync } from 'node:fs'
import { delimiter, join } from 'node:path'
import { fileURLToPath } from 'node:url'

export const root = fileURLToPath(new URL('..', import.meta.url))

const INSTALL_TIME_LIMIT_MS = 240_000
const INSTALL_ATTEMPTS = 3

/** Runs a command with the project's tools, and its pinned Node, first on the PATH. */
function spawn(command, args, { cwd = root, env, timeout } = {}) {
  const PATH = join(root, 'node_modules', '.bin') + delimiter + process.env.PATH
  return spawnSync(command, args, {
    cwd,
    // The suites install many pinned packages, which need not be fetched twice.
    env: { npm_config_prefer_offline: 'true', ...process.env, ...env, PATH },
    stdio: 'inherit',
    shell: process.platform === 'win32',
    timeout,
    killSignal: 'SIGKILL',
  })
}

function exitUnlessDone({ status, error }) {
  if (error) throw error
  if (status !== 0) process.exit(status ?? 1)
}

export function run(command, args, options) {
  exitUnlessDone(spawn(command, args, options))
}

/** Runs `npm ci` or `npm install`, and starts it again if it stalls: npm itself would wait for ever. */
export function npmInstall(args, { cwd, env }) {
  const quietly = [...args, '--include=dev', '--no-audit', '--no-fund', '--loglevel=error']
  for (let attempt = 1; ; attempt++) {
    const timeout = attempt === INSTALL_ATTEMPTS ? undefined : INSTALL_TIME_LIMIT_MS
    const result = spawn('npm', quietly, { cwd, env, timeout })
    if (result.error?.code !== 'ETIMEDOUT') return exitUnlessDone(result)
    console.error(`Installing in ${cwd} has stalled. Starting it again.`)
  }
}

/** Installs a folder's dependencies, unless that was already done for its lockfile. Says whether it did. */
export function install(folder = root) {
  const stamp = join(folder, 'node_modules', '.lockfile-hash')
  const lockfile = readFileSync(join(folder, 'package-lock.json'))
  const hash = createHash('sha256').update(lockfile).digest('hex')
  if (existsSync(stamp) && readFileSync(stamp, 'utf8') === hash) return false
  npmInstall(['ci'], { cwd: folder })
  writeFileSync(stamp, hash)
  return true
}

export function installAndBuild() {
  // An install builds too, through the script `prepare`.
  if (!install()) run('npm', ['run', '--silent', 'build'])
}
