// Puts the packed tarball where the runners in this folder find it, as an installed package.
import { execFileSync } from 'node:child_process'
import { mkdirSync, rmSync } from 'node:fs'
import { join } from 'node:path'
import { ensureInstalled } from '../support/browsers.js'
import { packTarball } from '../support/tarball.js'

ensureInstalled('Chromium')
const modules = join(import.meta.dirname, 'node_modules')
// Vite would go on serving its bundle of the last build.
for (const stale of ['standin', '.vite']) {
  rmSync(join(modules, stale), { recursive: true, force: true })
}
mkdirSync(join(modules, 'standin'))
execFileSync('tar', ['-xzf', packTarball(), '-C', join(modules, 'standin'), '--strip-components=1'])
