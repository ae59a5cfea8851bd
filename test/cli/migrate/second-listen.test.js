// Up to 2.12, msw allowed listen() on a server that was listening.
import assert from 'node:assert/strict'
import { spawnSync } from 'node:child_process'
import { join } from 'node:path'
import { test } from 'node:test'
import { root } from '../../../scripts/setup.js'
import { on, projectOf } from './cli.js'

const ONCE = 'beforeAll(() => server.listen())'
const EACH = 'beforeEach(() => server.listen(options))'
const TEST = "\ntest('a', () => {})"

for (const [name, files, isAllowed] of [
  ['a set-up file and a test', { 'setup.js': ONCE, 'a.test.js': ONCE + TEST }, true],
  ['two set-up files', { 'a.js': ONCE, 'b.js': ONCE }, true],
  ['two calls in a file', { 'a.js': `${ONCE}\ntest('a', () => server.listen({}))` }, true],
  ['each test, with one close', { 'a.js': `${EACH}; afterAll(() => server.close())` }, true],
  ['each test, with its own close', { 'a.js': `${EACH}; afterEach(() => server.close())` }, false],
  ['a set-up file alone', { 'setup.js': ONCE }, false],
  ['a set-up file and an app', { 'setup.js': ONCE, 'app.js': 'app.listen(config.port)' }, false],
  ['each test file', { 'a.test.js': ONCE + TEST, 'b.test.js': ONCE + TEST }, false],
]) {
  test(`listen() in ${name} ${isAllowed ? 'gets' : 'needs no'} allowSecondListen`, (t) => {
    const project = projectOf(t, { 'package.json': on('2.7.0'), ...files })
    project.migrate()
    assert.equal(project.manifest().standin?.allowSecondListen, isAllowed || undefined)
  })
}

test('--rewrite puts the saved worker directory beside the setting', (t) => {
  const project = projectOf(t, {
    'package.json': on('2.7.0', { msw: { workerDirectory: ['public'] } }),
    'a.js': EACH,
  })
  project.migrate('--rewrite')
  const { msw, standin } = project.manifest()
  assert.deepEqual(
    [msw, standin],
    [undefined, { allowSecondListen: true, workerDirectory: ['public'] }],
  )
})

test('a second listen() then changes the options, and one close() ends it', (t) => {
  const project = projectOf(t, {
    'package.json': on('2.7.0'),
    'app/a.cjs': `
const server = require(${JSON.stringify(join(root, 'dist/node.cjs'))}).setupServer()
const real = fetch
server.listen({ onUnhandledRequest: 'error' })
server.listen({ onUnhandledRequest() { throw new Error('second') } })
fetch('https://api.test').then((response) => response.json()).then((body) => {
  server.close()
  console.log(body.message, fetch === real)
})`,
  })
  const run = () =>
    spawnSync(process.execPath, ['a.cjs'], { cwd: join(project.folder, 'app'), encoding: 'utf8' })
  assert.match(run().stderr, /"allowSecondListen": true/)
  project.migrate()
  assert.equal(run().stdout, 'second true\n')
})
