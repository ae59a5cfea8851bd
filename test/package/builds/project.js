import { execFile } from 'node:child_process'
import { cpSync, mkdtempSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { basename, delimiter, join } from 'node:path'
import { promisify } from 'node:util'
import { root } from '../../../scripts/setup.js'

const SET_BY_THE_RUNNER = /^(npm_(?!config_)|npm_config_local_prefix$|NODE$|NODE_TEST_|INIT_CWD$)/

/** The environment of a user's terminal: the machine's own Node, and none of this checkout's tools. */
export const userEnv = {
  ...Object.fromEntries(
    Object.entries(process.env).filter(([name]) => !SET_BY_THE_RUNNER.test(name)),
  ),
  PATH: process.env.PATH.split(delimiter)
    .filter((folder) => !folder.endsWith(join('node_modules', '.bin')))
    .join(delimiter),
  // What an install needs is in npm's cache, since this checkout was installed from the same lockfile.
  npm_config_prefer_offline: 'true',
  npm_config_audit: 'false',
  npm_config_fund: 'false',
  npm_config_update_notifier: 'false',
}

export async function runIn(cwd, command, ...args) {
  const shell = process.platform === 'win32'
  const { stdout } = await promisify(execFile)(command, args, { cwd, env: userEnv, shell })
  return stdout.trim()
}

/** An empty folder outside the checkout, which lasts as long as the process. */
export function emptyFolder() {
  const folder = mkdtempSync(join(tmpdir(), 'standin-package-'))
  process.once('exit', () => rmSync(folder, { recursive: true, force: true }))
  return folder
}

/** A repository with the checkout's files as they are now, whether or not they are committed. */
export async function snapshotRepository() {
  const folder = emptyFolder()
  const filter = (path) => !['.git', 'node_modules', 'dist', '.cache'].includes(basename(path))
  cpSync(root, folder, { recursive: true, filter })
  const settings = ['user.name=test', 'user.email=test@standin.test', 'commit.gpgsign=false']
  const git = (...args) => runIn(folder, 'git', ...settings.flatMap((it) => ['-c', it]), ...args)
  await git('init')
  await git('add', '.')
  await git('commit', '--quiet', '--no-verify', '--message=Snapshot')
  return folder
}
