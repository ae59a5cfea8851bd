// `node scripts/lock-example.js examples/storybook` writes an example's lockfile, after a build.
import { copyFileSync, readFileSync, writeFileSync } from 'node:fs'
import { join, resolve } from 'node:path'
import { TARBALL } from '../test/support/example.js'
import { packTarball } from '../test/support/tarball.js'
import { npmInstall } from './setup.js'

if (!process.argv[2]) {
  console.error('Name the folder, as in: node scripts/lock-example.js examples/storybook')
  process.exit(2)
}
const folder = resolve(process.argv[2])
const path = join(folder, 'package-lock.json')

copyFileSync(packTarball(), join(folder, 'standin.tgz'))
npmInstall(
  ['install', '--package-lock-only', '--ignore-scripts', '--omit-lockfile-registry-resolved'],
  { cwd: folder },
)

// The tarball's hash changes with every build, so it cannot be pinned.
const lockfile = JSON.parse(readFileSync(path, 'utf8'))
const { dependencies, devDependencies } = lockfile.packages['']
for (const [name, version] of Object.entries({ ...dependencies, ...devDependencies })) {
  if (version === TARBALL) delete lockfile.packages[`node_modules/${name}`]
}
writeFileSync(path, `${JSON.stringify(lockfile, null, 2)}\n`)
