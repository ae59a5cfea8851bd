// `npm test` needs no browser but Chromium. `npm test -- --all` adds the suites below, and the
// other versions of Node. `npm test -- core node` runs the named folders of `test/`.
import { existsSync, readdirSync } from 'node:fs'
import { join } from 'node:path'
import { install, installAndBuild, root, run } from './setup.js'

/** They drive other people's tools and browsers, and would take `npm test` past five minutes. */
const ONLY_WITH_ALL = [
  'addons',
  'cypress',
  'docs',
  'environments',
  'migrate',
  'migrate-from-msw',
  'migrate-projects',
  'nextjs',
  'other-browsers',
  'playwright',
  'playwright-extended',
  'publish',
  'runners',
  'storybook',
  'vite',
  'web-dev-server',
  'wine',
]

const testFilesIn = (suite) =>
  readdirSync(join(root, 'test', suite))
    .filter((file) => file.endsWith('.test.js'))
    .map((file) => join('test', suite, file))

const allSuites = readdirSync(join(root, 'test')).filter((suite) => testFilesIn(suite).length > 0)
const wantsAll = process.argv.includes('--all')
const named = process.argv.slice(2).filter((argument) => argument !== '--all')
const unnamed = allSuites.filter((suite) => wantsAll || !ONLY_WITH_ALL.includes(suite))
const suites = named.length > 0 ? named : unnamed
if (wantsAll) process.env.TEST_ALL_NODES = '1'
for (const suite of suites.filter((name) => !allSuites.includes(name))) {
  console.error(`There is no suite "${suite}". The suites are: ${allSuites.join(', ')}.`)
  process.exit(2)
}

installAndBuild()
for (const suite of suites) {
  // A suite keeps its heavy dependencies to itself, and does slow set-up before any test's clock runs.
  const folder = join(root, 'test', suite)
  if (existsSync(join(folder, 'package-lock.json'))) install(folder)
  if (existsSync(join(folder, 'prepare.js'))) run('node', [join(folder, 'prepare.js')])
}
run('node', [
  '--test',
  '--test-concurrency=2',
  '--test-timeout=900000',
  ...suites.flatMap(testFilesIn),
])
