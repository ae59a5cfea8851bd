import assert from 'node:assert/strict'
import { cpSync, globSync, readFileSync } from 'node:fs'
import { delimiter, join } from 'node:path'
import { it } from 'node:test'
import { pathOf } from '../../support/browsers.js'
import { GUARDED, LEFT_THE_MACHINE } from '../../support/project-copy.js'
import { copyOfExample } from './project.js'

it('a production build holds no trace of the mocks', () => {
  const project = copyOfExample('clean')
  const build = project.run('next/dist/bin/next', ['build'], GUARDED)
  assert.equal(build.status, 0, build.output)
  const built = globSync('.next/{static,server}/**/*.js', { cwd: project.folder })
  const hasMocks = (file) =>
    /__standin|\[standin\]|Dracula/.test(readFileSync(join(project.folder, file), 'utf8'))
  assert.deepEqual([built.length > 0, built.filter(hasMocks)], [true, []])
})

// The additions import standin themselves, so this build has it.
it('the example builds, and parallel tests own their requests in one shared server', () => {
  const project = copyOfExample('production')
  cpSync(join(import.meta.dirname, 'additions'), project.folder, { recursive: true })
  project.edit(
    'playwright.config.ts',
    "'--require ",
    `'${GUARDED.NODE_OPTIONS.replaceAll('\\', '\\\\')} --require `,
  )

  // CI's cores are shared, and Playwright's own limit for an assertion is 5 seconds.
  project.edit('playwright.config.ts', 'workers: 2,', 'workers: 2, expect: { timeout: 60_000 },')

  project.edit('playwright.config.ts', 'webServer: {', 'webServer: { timeout: 300_000,')

  const build = project.run('next/dist/bin/next', ['build'], GUARDED)
  assert.equal(build.status, 0, build.output)
  assert.doesNotMatch(build.output, /standin/)

  const { status, output } = project.run(
    '@playwright/test/cli.js',
    ['test', '--timeout=120000', '--reporter=list'],
    {
      CHROMIUM_PATH: pathOf('Chromium'),
      PATH: join(project.folder, '../../node_modules/.bin') + delimiter + process.env.PATH,
    },
  )
  assert.equal(status, 0, output)
  assert.match(output, /\b10 passed/)
  assert.doesNotMatch(build.output + output, LEFT_THE_MACHINE)
})
