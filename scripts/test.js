// `npm test` runs the core, Node and Chromium suites. `npm test -- --all` runs every suite, and on
// the other versions of Node too. `npm test -- sources graphql` runs the folders of those names.
import { existsSync, readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { install, installAndBuild, root, run } from './setup.js'

const EVERYDAY = ['core', 'documents', 'sample-data', 'node', 'browser']

const testFilesIn = (suite) =>
  readdirSync(join(root, 'test', suite))
    .filter((file) => file.endsWith('.test.js'))
    .map((file) => join('test', suite, file))

const foldersIn = (path) =>
  readdirSync(join(root, 'test', path), { withFileTypes: true })
    .filter((entry) => entry.isDirectory())
    .map(({ name }) => (path ? `${path}/${name}` : name))

/** A suite is a folder with tests in it. `test/` has the folders of `src/`, and most hold several. */
const allSuites = foldersIn('')
  .flatMap((folder) => (testFilesIn(folder).length > 0 ? folder : foldersIn(folder)))
  .filter((suite) => testFilesIn(suite).length > 0)
const suitesNamed = (name) => allSuites.filter((suite) => `/${suite}/`.includes(`/${name}/`))

/** A suite that depends on the packed standin installs itself, once it has the tarball. */
function needsInstall(folder) {
  const lockfile = join(folder, 'package-lock.json')
  return existsSync(lockfile) && !readFileSync(lockfile, 'utf8').includes('file:standin.tgz')
}

const wantsAll = process.argv.includes('--all')
const named = process.argv.slice(2).filter((argument) => argument !== '--all')
for (const name of named.filter((it) => suitesNamed(it).length === 0)) {
  console.error(`There is no suite "${name}". The suites are: ${allSuites.join(', ')}.`)
  process.exit(2)
}
const chosen = (named.length > 0 ? named : EVERYDAY).flatMap(suitesNamed)
const suites = wantsAll && named.length === 0 ? allSuites : [...new Set(chosen)]
if (wantsAll) process.env.TEST_ALL_NODES = '1'

installAndBuild()
for (const suite of suites) {
  // A suite keeps its heavy dependencies to itself, and does slow set-up before any test's clock runs.
  const folder = join(root, 'test', suite)
  if (needsInstall(folder)) install(folder)
  if (existsSync(join(folder, 'prepare.js'))) run('node', [join(folder, 'prepare.js')])
}
run('node', [
  '--test',
  '--test-concurrency=2',
  '--test-timeout=900000',
  ...suites.flatMap(testFilesIn),
])
