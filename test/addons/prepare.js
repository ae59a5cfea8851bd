// Sets `project/` up as a user would: the packed standin is its `msw`, by an alias and an override.
import { copyFileSync, rmSync } from 'node:fs'
import { join } from 'node:path'
import { run } from '../../scripts/setup.js'
import { ensureInstalled } from '../support/browsers.js'
import { packTarball } from '../support/tarball.js'

const project = join(import.meta.dirname, 'project')
const env = { DO_NOT_TRACK: '1', NO_UPDATE_NOTIFIER: '1', REDOCLY_TELEMETRY: 'off' }
const npm = (...args) => run('npm', args, { cwd: project, env })

ensureInstalled('Chromium')
copyFileSync(packTarball(), join(project, 'standin.tgz'))
for (const stale of ['node_modules/msw', 'generated']) {
  rmSync(join(project, stale), { recursive: true, force: true })
}
// The lockfile pins all but `msw`, whose hash changes with every build. `--no-save` keeps it so.
npm(
  'install',
  '--no-save',
  '--prefer-offline',
  '--include=dev',
  '--ignore-scripts',
  '--no-audit',
  '--no-fund',
  '--loglevel=error',
)
npm('run', '--silent', 'generate')
