// No registry is asked. The suite migrate-from-msw starts from an installed msw and a real add-on.
import { execFileSync } from 'node:child_process'
import { join } from 'node:path'
import { describe, test } from 'node:test'
import { emptyFolder } from '../../package/builds/project.js'
import { packTarball } from '../../support/tarball.js'
import { createProject, MANAGERS } from './installs.js'

const tarball = packTarball()
const packed = emptyFolder()
execFileSync('npm', ['pack', '--silent', '--pack-destination', packed], {
  cwd: join(import.meta.dirname, 'projects/add-on'),
  shell: process.platform === 'win32',
})
const addOn = `file:${join(packed, 'openapi-msw-0.0.0.tgz')}`

const CASES = [
  ...Object.keys(MANAGERS).map((manager) => [2, manager]),
  [1, 'pnpm 12'],
  [3, 'pnpm 12', '--rewrite'],
]

describe('a switched project installs one copy, and passes its tests', { concurrency: 2 }, () => {
  for (const [major, manager, ...flags] of CASES) {
    test(`msw ${major} with ${manager} ${flags}`.trim(), async () => {
      const project = createProject({ major, manager, tarball, addOn })
      await project.migrate(
        '--source',
        'vendor/standin.tgz',
        '--package-manager',
        MANAGERS[manager].name,
        ...flags,
      )
      await project.check()
    })
  }
})
