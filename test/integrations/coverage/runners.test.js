// The same four test files under each runner, in two shards of two workers each.
import assert from 'node:assert/strict'
import { symlinkSync } from 'node:fs'
import { join } from 'node:path'
import { test } from 'node:test'
import { root } from '../../../scripts/setup.js'
import { pathOf } from '../../support/browsers.js'
import { node, standin, writeFiles } from '../../support/command.js'
import { OFFLINE } from '../../support/example.js'
import { scratchFolder } from '../../support/scratch-folder.js'

const PATHS = ['a', 'b', 'c', 'd']
const RUNNERS = join(root, 'test/integrations/test-runners/node_modules')

const HANDLERS = `[
${[...PATHS, 'unused'].map((path) => `http.get('https://api.test/${path}/:id', () => HttpResponse.json({})),`).join('\n')}
]`
const DOCUMENT = {
  openapi: '3.1.0',
  paths: Object.fromEntries(
    PATHS.map((path) => [`/${path}/{id}`, { get: { responses: { 200: {}, 404: {}, 500: {} } } }]),
  ),
}

/** The body of a test, which gets a 200 and then a 404. */
const steps = (path, mock, get) => `
  expect(await ${get}('https://api.test/${path}/1')).toBe(200)
  ${mock}.use(http.get('https://api.test/${path}/:id', () => new HttpResponse(null, { status: 404 })))
  expect(await ${get}('https://api.test/${path}/1')).toBe(404)`
const GET = '(async (url) => (await fetch(url)).status)'
const specs = (ending, textOf) =>
  Object.fromEntries(PATHS.map((path) => [`${path}.${ending}`, textOf(path)]))

const PROJECTS = {
  Vitest: {
    modules: RUNNERS,
    shards: ['threads', 'forks'].map((pool) => [
      'vitest/vitest.mjs',
      'run',
      '--globals',
      '--maxWorkers=2',
      `--pool=${pool}`,
      '--no-cache',
    ]),
    files: {
      'mocks.ts': `import { http, HttpResponse } from 'standin'; import { setupMocks } from 'standin/vitest'
        interface Erased {}
        export const mock = setupMocks(...${HANDLERS})`,
      ...specs(
        'test.ts',
        (path) => `import { http, HttpResponse } from 'standin'; import { mock } from './mocks'
        test.concurrent('it', async () => {${steps(path, 'mock', GET)}})`,
      ),
    },
  },
  Jest: {
    modules: RUNNERS,
    shards: ['node', 'jsdom'].map((env) => [
      'jest/bin/jest.js',
      '--maxWorkers=2',
      `--env=${env}`,
      '--no-cache',
      '--no-watchman',
    ]),
    files: {
      'mocks.js': `const { http, HttpResponse } = require('standin'); const { setupMocks } = require('standin/jest')

        exports.mock = setupMocks(...${HANDLERS})`,
      ...specs(
        'test.js',
        (
          path,
        ) => `const { http, HttpResponse } = require('standin'); const { mock } = require('./mocks')
        jest.mock('fs'); jest.useFakeTimers(); test('it', async () => {${steps(path, 'mock', GET)}})`,
      ),
    },
  },
  Playwright: {
    modules: join(root, 'examples/playwright/node_modules'),
    shards: Array(2).fill(['@playwright/test/cli.js', 'test', '--workers=2', '--timeout=120000']),
    files: {
      'playwright.config.js': `module.exports = { use: { launchOptions: { executablePath: ${JSON.stringify(pathOf('Chromium'))} } } }`,
      'mocks.ts': `import { test as base } from '@playwright/test'; import { http, HttpResponse } from 'standin'
        import { createNetworkFixture } from 'standin/playwright'
        export const test = base.extend({ network: createNetworkFixture(${HANDLERS}) })`,
      ...specs(
        'spec.ts',
        (
          path,
        ) => `import { expect } from '@playwright/test'; import { http, HttpResponse } from 'standin'; import { test } from './mocks'
        test('it', async ({ page, network }) => { const get = (url) => page.evaluate(${GET}, url)${steps(path, 'network', 'get')}})`,
      ),
    },
  },
}

for (const [runner, { modules, shards, files }] of Object.entries(PROJECTS)) {
  test(`${runner}: shards from different checkouts add up`, async (t) => {
    const merged = writeFiles(scratchFolder(t), { 'api.json': DOCUMENT })
    for (const [at, [script, ...args]] of shards.entries()) {
      const project = writeFiles(scratchFolder(t), { 'package.json': {}, ...files })
      symlinkSync(modules, join(project, 'node_modules'), 'junction')
      const env = { ...OFFLINE, STANDIN_COVERAGE: join(merged, `out/${at}`) }
      const { code, stdout, stderr } = await node(
        [join(modules, script), ...args, `--shard=${at + 1}/2`],
        project,
        env,
      )
      assert.equal(code, 0, stdout + stderr)
    }
    const reportOf = async (folder) =>
      JSON.parse(
        (await standin(['coverage', folder, '--openapi', 'api.json', '--json'], merged)).stdout,
      )

    assert.equal((await reportOf('out/0')).totals.statuses.covered, 4)
    const report = await reportOf('out')
    assert.deepEqual(report.totals, {
      handlers: { covered: 8, total: 9, percent: 88.8 },
      statuses: { covered: 8, total: 12, percent: 66.6 },
    })
    const [unused] = report.handlers.filter(({ used }) => !used)
    assert.deepEqual(
      [unused.label, unused.place],
      [
        'GET https://api.test/unused/:id',
        `${Object.keys(files).find((it) => it.startsWith('mocks'))}:8`,
      ],
    )
    t.diagnostic(`${report.files} files`)
  })
}
