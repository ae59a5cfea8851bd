// Puts the packed tarball where the runners in this folder find it, as an installed package.
import { execFileSync } from 'node:child_process'
import { mkdirSync, rmSync } from 'node:fs'
import { join } from 'node:path'
import { packTarball } from '../support/tarball.js'

const folder = join(import.meta.dirname, 'node_modules', 'standin')
rmSync(folder, { recursive: true, force: true })
mkdirSync(folder)
execFileSync('tar', ['-xzf', packTarball(), '-C', folder, '--strip-components=1'])
