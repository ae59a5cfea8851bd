import assert from 'node:assert/strict'
import { it } from 'node:test'
import { projectOf } from '../migrate/cli.js'
import { manifest, PLUGIN, setUp } from './cli.js'

const COMMONJS = { type: undefined }

it('--dry-run shows each line, and writes nothing', (t) => {
  const files = { 'package.json': manifest('astro'), 'astro.config.mjs': 'export default { a }' }
  const project = projectOf(t, files, 'setup')
  const before = project.snapshot()
  const { stdout } = project.run('--dry-run')
  assert.match(
    stdout,
    /^Found Astro\.\n\nWould create mocks\/handlers\.js\n +1 \+ import.*\n +2 \+ \n/,
  )
  assert.match(stdout, /Would edit astro\.config\.mjs\n(.*\n)+ +3 \+ export default \{ a, vite:/)
  assert.deepEqual(project.snapshot(), before)
})

it('makes one configuration file for Vite and Vitest where there is none', (t) => {
  const project = setUp(t, { 'package.json': manifest('vite vitest', COMMONJS), 'index.html': '' })
  assert.equal(
    project.text('vite.config.mjs'),
    `import { standin } from 'standin/vite'

export default {
  plugins: [${PLUGIN}],
  test: {
    setupFiles: ['mocks/vitest.js'],
  },
}
`,
  )
  assert.match(project.run().stdout, /Nothing to change\.\n$/)
})

it('keeps handlers that are there, and imports only what they export', (t) => {
  const own = '// No scenarios.\nconst handlers = []\nexport { handlers }\n'
  const project = setUp(t, { 'package.json': manifest('vitest'), 'mocks/handlers.mjs': own })
  assert.equal(project.text('mocks/handlers.mjs'), own)
  assert.match(project.text('mocks/vitest.js'), /import \{ handlers \} from '.\/handlers.mjs'/)
  assert.doesNotMatch(project.text('mocks/vitest.js'), /scenarios/)
})

it('says how Playwright reaches the server of a framework, until that is done', (t) => {
  const outputFor = (names, config = 'export default {}') =>
    setUp(t, { 'package.json': manifest(names), 'playwright.config.js': config }).output
  const task = /To do: .*"webServer" in playwright\.config\.js.*\n.*--require standin\/register/
  assert.match(outputFor('@playwright/test next'), task)
  assert.doesNotMatch(outputFor('@playwright/test'), task)
  const done = "export default { webServer: { env: { NODE_OPTIONS: '-r standin/register' } } }"
  assert.doesNotMatch(outputFor('@playwright/test astro', done), task)
})

it('adds no second mock to a runner that has one', (t) => {
  const config = "export default { test: { setupFiles: './test/mocks.js' } }"
  const { output } = setUp(t, {
    'package.json': manifest('vitest'),
    'vitest.config.js': config,
    'test/mocks.js': "import { setupMocks } from 'standin/vitest'",
  })
  assert.equal(output, 'Found Vitest.\n\nCreated mocks/handlers.js\n')
})

it("edits the configuration that Jest's script names, from that file's folder", (t) => {
  const scripts = { test: 'jest --ci --config test/unit.json' }
  const files = {
    'package.json': manifest('jest', { ...COMMONJS, scripts }),
    'test/unit.json': '{}',
  }
  assert.deepEqual(setUp(t, files).manifest('test/unit.json'), {
    setupFilesAfterEnv: ['<rootDir>/../mocks/jest.js'],
  })
})

it('gives Jest no file that it cannot load', (t) => {
  const project = setUp(t, { 'package.json': manifest('jest vitest', COMMONJS) })
  assert.equal(project.manifest().jest, undefined)
  assert.match(project.output, /To do: The mocks are ES modules, which Jest is not set up to load/)
})

it("says when the mocks would end up in tsc's output", (t) => {
  const outputWith = (fields) =>
    setUp(t, {
      'package.json': manifest('vitest'),
      'tsconfig.json': JSON.stringify({ compilerOptions: { outDir: 'dist' }, ...fields }),
    }).output
  assert.match(outputWith({}), /To do: Add "mocks" to "exclude" in tsconfig\.json/)
  assert.doesNotMatch(outputWith({ include: ['src'] }), /To do/)
})

for (const [title, files, message] of [
  ['no package.json', {}, /no package\.json in/],
  ['a broken package.json', { 'package.json': '{' }, /is not valid JSON/],
  ['a project on msw', { 'package.json': manifest('msw vitest') }, /"standin migrate"/],
  ["a workspace's root", { 'package.json': manifest('turbo', { workspaces: ['*'] }) }, /--cwd/],
  ['a file named mocks', { 'package.json': manifest('vitest'), mocks: '' }, /cannot be read/],
  [
    'a handlers file of another kind',
    { 'package.json': manifest('vitest'), 'mocks/handlers.js': 'export const other = 1' },
    /does not export "handlers"/,
  ],
  [
    "a file of the user's by a runner's name",
    { 'package.json': manifest('vitest'), 'mocks/vitest.js': 'export const other = 1' },
    /mocks\/vitest\.js exists, and does not import "standin\/vitest"/,
  ],
]) {
  it(`refuses ${title}, and writes nothing`, (t) => projectOf(t, files, 'setup').refuses(message))
}
