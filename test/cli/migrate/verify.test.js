// The verdicts of --verify. test/cli/migrate-projects has real installs, and Jest's and Vitest's output.
import assert from 'node:assert/strict'
import { existsSync } from 'node:fs'
import { join } from 'node:path'
import { describe, test } from 'node:test'
import { json, on, projectOf } from './cli.js'

const NODE = JSON.stringify(process.execPath)
const IS_SWITCHED =
  "require('node:fs').readFileSync('package.json', 'utf8').includes('npm:standin')"

/** Each test is a name and the code that tells whether it passes. */
const specOf = (tests) => `const { test } = require('node:test')
const switched = ${IS_SWITCHED}
${Object.entries(tests)
  .map(([name, passes]) => `test('${name}', () => require('node:assert').ok(${passes}))`)
  .join('\n')}`

function verify(t, files, { tests = `${NODE} --test spec.js`, install = 'exit 0' } = {}) {
  const project = projectOf(t, { 'package.json': on('2.15.0'), ...files })
  const run = () => project.run('--verify', '--install-command', install, '--test-command', tests)
  return { ...project, ...run(), again: run }
}

for (const reporter of ['spec', 'tap']) {
  describe(`with the ${reporter} reporter`, () => {
    const tests = `${NODE} --test --test-reporter=${reporter} spec.js`

    test('a test that failed already is no reason to fail', (t) => {
      const spec = specOf({ works: true, broken: false, mended: 'switched' })
      const { status, stdout } = verify(t, { 'spec.js': spec }, { tests })
      assert.match(
        stdout,
        /Before: failed in [\d.]+ s, with 1 passing\nAfter: {2}failed in [\d.]+ s, with 2 passing/,
      )
      assert.match(stdout, /Failed only before:\n {2}mended\n\nEvery test that passed/)
      assert.equal(status, 0)
    })

    test('a new failure is found although the counts are the same', (t) => {
      const spec = specOf({ breaks: '!switched', mended: 'switched' })
      const { status, stdout, stderr } = verify(t, { 'spec.js': spec }, { tests })
      assert.match(stdout, /Failed only after:\n {2}breaks\n\n/)
      assert.match(stderr, /To go back, run "npx standin migrate --undo" and then "npm install"/)
      assert.equal(status, 1)
    })
  })
}

// As Mocha 10 and Playwright 1.66 print it, here behind the prefixes of pnpm and Turborepo.
for (const [runner, prefix, outputOf] of [
  [
    'Mocha',
    'packages/app test: ',
    (name) => `    ✔ works\n    1) ${name}\n\n  1 passing (5ms)\n  1 failing`,
  ],
  [
    'Playwright',
    '@shop/app:test: ',
    (name) => `  1) ${name} ────────\n\n  1 failed\n  1 passed (1.4s)`,
  ],
]) {
  test(`${runner}'s results are read`, (t) => {
    const [before, after] = ['old', 'new'].map((name) =>
      JSON.stringify(outputOf(name).replace(/^/gm, prefix)),
    )
    const own = `console.log(${IS_SWITCHED} ? ${after} : ${before}); process.exitCode = 1`
    const { status, stdout } = verify(t, { 'own.js': own }, { tests: `${NODE} own.js` })
    assert.match(
      stdout,
      /with 1 passing\n\nFailed only before:\n {2}old\n\nFailed only after:\n {2}new\n/,
    )
    assert.equal(status, 1)
  })
}

test('tests that no longer run are a failure', (t) => {
  const spec = `${specOf({ works: true })}\nif (!switched) test('vanishes', () => {})`
  const { status, stdout } = verify(t, { 'spec.js': spec })
  assert.match(stdout, /succeeded in .* 2 passing\n.*succeeded in .* 1 passing/)
  assert.equal(status, 1)
})

test('a runner that is unknown is judged by its exit code', (t) => {
  const tests = `${NODE} own.js`
  assert.equal(verify(t, { 'own.js': '' }, { tests }).status, 0)
  const failing = `console.log('The cause.'); process.exitCode = Number(${IS_SWITCHED})`
  const { status, stdout } = verify(t, { 'own.js': failing }, { tests })
  assert.match(stdout, /The output ends with:\n {2}The cause\./)
  assert.equal(status, 1)
})

for (const [step, commands, message] of [
  ['install', { install: 'exit 1' }, /install fails before the switch/],
  ['test command', { tests: 'exit 1' }, /tests fail before the switch/],
]) {
  test(`nothing is switched if the ${step} does not work to begin with`, (t) => {
    const { status, stderr, text } = verify(t, {}, commands)
    assert.match(stderr, message)
    assert.deepEqual([status, text('package.json')], [1, on('2.15.0')])
  })
}

test('what the installs write is undone too, even if the second fails', (t) => {
  const project = verify(
    t,
    {
      'package-lock.json': '{}',
      'install.js': `require('node:fs').appendFileSync('package-lock.json', ' ')
        process.exitCode = Number(${IS_SWITCHED})`,
    },
    { install: `${NODE} install.js`, tests: 'exit 0' },
  )
  assert.match(project.stderr, /install fails after the switch\. To go back/)
  assert.deepEqual([project.status, project.text('package-lock.json')], [1, '{}  '])
  assert.doesNotMatch(project.run('--undo').stdout, /Left/)
  assert.deepEqual(
    [project.text('package.json'), project.text('package-lock.json')],
    [on('2.15.0'), '{}'],
  )
})

test('an install that leaves msw in place proves nothing', (t) => {
  const files = { 'node_modules/msw/package.json': json({ name: 'msw', version: '2.15.0' }) }
  const { status, stderr } = verify(t, files, { tests: 'exit 0' })
  assert.match(stderr, /has left msw in place/)
  assert.equal(status, 1)
})

test('a project that is switched already has nothing to compare', (t) => {
  const { status, stderr } = verify(t, {}, { tests: 'exit 0' }).again()
  assert.match(stderr, /switched already/)
  assert.equal(status, 1)
})

test("without a test script at the root, those of msw's packages run, as on a CI server", (t) => {
  const scripts = { test: `node -e "fs.writeFileSync('ran', process.env.CI)"` }
  const project = projectOf(t, {
    'package.json': json({ workspaces: ['*'] }),
    'app/package.json': on('2.15.0', { scripts }),
    'other/package.json': json({ scripts }),
  })
  assert.equal(project.run('--verify', '--install-command', 'exit 0').status, 0)
  assert.equal(project.text('app/ran'), 'true')
  assert.equal(existsSync(join(project.folder, 'other/ran')), false)
})

for (const [script, message, ...args] of [
  [undefined, /no "test" script.*--test-command/, '--verify'],
  ['echo "Error: no test specified" && exit 1', /no "test" script/, '--verify'],
  ['jest --watchAll --coverage', /would not end.*--test-command/, '--verify'],
  ['jest', /do not go together/, '--verify', '--dry-run'],
  ['jest', /do not go together/, '--verify', '--undo'],
  ['jest', /is for --verify/, '--test-command', 'jest'],
]) {
  test(`${args.join(' ')} is refused with the test script ${script}`, (t) => {
    const files = { 'package.json': on('2.15.0', { scripts: { test: script } }) }
    projectOf(t, files).refuses(message, ...args)
  })
}
