// Projects in the shapes that real ones have, each switched as the guide says and with its own tools.
import assert from 'node:assert/strict'
import { describe, test } from 'node:test'
import { copyOf } from './project.js'

const NPM = { add: 'npm install --save-dev ./vendor/standin.tgz', exec: 'npx --no', name: 'npm' }
const YARN = { add: 'yarn add --dev standin@file:vendor/standin.tgz', exec: 'yarn', name: 'yarn' }

/** Installs standin beside msw. */
async function start(name, manager = NPM) {
  const project = copyOf(name)
  await project.run(manager.add)
  const installedAsMsw = () => project.manifest('node_modules/msw/package.json')
  const { version } = installedAsMsw()
  const migrate = `${manager.exec} standin migrate`

  return {
    ...project,
    /** Switches, and checks that so many tests pass before and after, and that the types do. */
    async switchWith(passing) {
      const output = await project.run(`${migrate} --verify`)
      const result = `succeeded in [\\d.]+ s, with ${passing} passing`
      assert.match(output, new RegExp(`Before: ${result}\nAfter:  ${result}\n`))
      assert.equal(installedAsMsw().name, 'standin')
      await project.run(`${manager.name} run typecheck`)
      return output
    },
    /** Adds tests, of which one fails already and one only on standin, and then goes back. */
    async failAndUndo(spec, header, lockfile = 'package-lock.json') {
      project.write(
        spec,
        `${header}
test('is broken', () => { throw new Error('Always.') })
test('needs msw', () => { if (readFileSync('node_modules/msw/package.json', 'utf8').includes('standin')) throw new Error('Switched.') })`,
      )
      const files = () => ['package.json', lockfile].map(project.text)
      const before = files()
      const { status, output } = await project.attempt(`${migrate} --verify`)
      assert.equal(status, 1, output)
      assert.ok(output.includes(`Failed only after:\n  ${spec} > needs msw\n\n`), output)
      assert.ok(output.includes(`To go back, run "npx standin migrate --undo"`), output)
      await this.undo()
      assert.deepEqual(files(), before)
    },
    async undo() {
      assert.doesNotMatch(await project.run(`${migrate} --undo`), /Left as it is/)
      await project.run(`${manager.name} install`)
      assert.deepEqual([installedAsMsw().name, installedAsMsw().version], ['msw', version])
    },
  }
}

const READ = "import { readFileSync } from 'node:fs'"

describe('migrate --verify', { concurrency: 2 }, () => {
  test('Vite 5 with Vitest, using packages that came with msw', async () => {
    const project = await start('vite-5')
    const output = await project.switchWith(2)
    assert.deepEqual(output.match(/(?<=Added )\S+(?=\. )/g), ['@types/node', 'headers-polyfill'])
    assert.match(project.text('public/mockServiceWorker.js'), /The Service Worker of standin/)

    await project.undo()
    await project.failAndUndo('src/new.spec.ts', `${READ}\nimport { test } from 'vitest'`)
  })

  test('Jest 29 with a mapper whose dots are not escaped', async () => {
    const project = await start('jest-29-mapper')
    await project.switchWith(2)
    // share() loads a file of its own only when it is called.
    project.write(
      'src/new.spec.ts',
      `import { setupServer } from 'msw/node'
test('shares', async () => {
  const server = setupServer()
  server.listen()
  expect((await server.share().finally(() => server.close())).execArgv).toContain('--require')
})`,
    )
    await project.run('npm test -- new')

    await project.undo()
    await project.failAndUndo('src/new.spec.ts', READ)
  })

  test('Jest 27 with whatwg-fetch on msw 0.42', async () => {
    const project = await start('jest-27')
    await project.switchWith(3)
    // This Jest ignores `exports`, and projects on msw 2 use it too.
    project.write(
      'src/new.spec.js',
      `const { http } = require('msw')
require('msw/jest').setupMocks(http.get('/a', () => new Response('mocked')))
test('mocks', async () => expect(await (await fetch('/a')).text()).toBe('mocked'))
test.each(['node', 'browser', 'native'])('finds msw/%s', (name) => {
  expect(require.resolve('msw/' + name)).toMatch(name + '.cjs')
})`,
    )
    await project.run('npm test -- new')
  })

  test('msw 1 with replaced globals', async () => {
    await (await start('replaced-globals')).switchWith(3)
  })

  test('a library with msw as a peer', async () => {
    const project = await start('peer-library')
    const source = project.text('src/index.js')
    await project.switchWith(1)
    assert.equal(project.text('src/index.js'), source)
    assert.deepEqual(project.manifest().peerDependencies, { msw: '^2.0.0' })
  })

  test('a Yarn 4 workspace', async () => {
    const project = await start('yarn-workspace', YARN)
    assert.match(await project.switchWith(1), /packages\/app\/package\.json:\d+ {2}Added graphql/)
    // With CI set, the install after it fails unless the lockfile fits.
    await project.undo()
  })

  test("msw 3 in Jest's ES module mode", async () => {
    const project = await start('msw-3')
    await project.switchWith(1)
    // msw 3 itself does not load under this mapper.
    await project.run(`npm test -- --moduleNameMapper '{"^(.{1,2}/.*).js$":"$1"}'`)
  })
})
