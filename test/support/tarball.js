import { execFileSync } from 'node:child_process'
import { mkdtempSync, readdirSync, rmSync } from 'node:fs'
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
