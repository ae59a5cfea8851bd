import { execFileSync } from 'node:child_process'
import { mkdirSync, mkdtempSync, readdirSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'

/**
 * Packs the current build into a temporary folder that lasts as long as the process,
 * and gives the tarball's path. No script runs, since other tests are reading `dist`.
 */
export function packTarball() {
  const folder = mkdtempSync(join(tmpdir(), 'standin-tarball-'))
  process.once('exit', () => rmSync(folder, { recursive: true, force: true }))
  execFileSync('npm', ['pack', '--ignore-scripts', '--silent', '--pack-destination', folder], {
    cwd: fileURLToPath(new URL('../..', import.meta.url)),
    shell: process.platform === 'win32',
  })
  return join(folder, readdirSync(folder)[0])
}

/** Puts the packed build in a folder's `node_modules`, as an installed package. */
export function unpackTarballInto(folder) {
  const installed = join(folder, 'node_modules', 'standin')
  // Vite would go on serving its bundle of the last build.
  for (const stale of [installed, join(folder, 'node_modules', '.vite')]) {
    rmSync(stale, { recursive: true, force: true })
  }
  mkdirSync(installed, { recursive: true })
  execFileSync('tar', ['-xzf', packTarball(), '-C', installed, '--strip-components=1'])
}
