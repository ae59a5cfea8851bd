import assert from 'node:assert/strict'
import { symlinkSync } from 'node:fs'
import { join } from 'node:path'
import { test } from 'node:test'
import { json, on, projectOf } from './cli.js'

const ALIAS = 'npm:standin@^0.1.0'

/** The files of an installed tree. A key is a package's place under node_modules. */
const installed = (packages) =>
  Object.fromEntries(
    Object.entries(packages).map(([place, { needs = [], ...fields }]) => [
      `node_modules/${place}/package.json`,
      json({
        name: place.split('node_modules/').at(-1),
        version: '2.0.1',
        dependencies: Object.fromEntries(needs.map((name) => [name, '*'])),
        ...fields,
      }),
    ]),
  )

test('what only msw installs is declared if the project uses it', (t) => {
  const project = projectOf(t, {
    'package.json': on('^2.0.0', {
      scripts: { watch: 'a && chokidar src' },
      devDependencies: { client: '1' },
    }),
    'tsconfig.json': '{}',
    'src/a.ts': `// import 'unused'
import 'headers-polyfill/lib'
const [shared, nested, cookie] = [require('shared'), require('nested'), require('cookie')]`,
    ...installed({
      msw: { needs: ['headers-polyfill', 'prompts', 'unused', 'shared', 'nested', 'graphql'] },
      client: { needs: ['shared', 'nested', 'cookie'], peerDependencies: { graphql: '*' } },
      'client/node_modules/nested': {},
      prompts: { needs: ['@types/node', '@types/cookie', '@types/unused', 'chokidar-cli', 'msw'] },
      'chokidar-cli': { bin: { chokidar: 'index.js' } },
      'headers-polyfill': { version: '4.0.3' },
      ...Object.fromEntries(
        [
          'unused',
          'shared',
          'nested',
          'graphql',
          'cookie',
          '@types/node',
          '@types/cookie',
          '@types/unused',
        ].map((name) => [name, {}]),
      ),
    }),
  })
  const output = project.migrate()
  assert.deepEqual(project.manifest().devDependencies, {
    '@types/cookie': '2.0.1',
    '@types/node': '2.0.1',
    'chokidar-cli': '2.0.1',
    client: '1',
    graphql: '2.0.1',
    'headers-polyfill': '4.0.3',
    msw: ALIAS,
    nested: '2.0.1',
  })
  const line =
    project
      .text('package.json')
      .split('\n')
      .findIndex((it) => /polyfill/.test(it)) + 1
  assert.ok(
    output.includes(
      `package.json:${line}  Added headers-polyfill. It came with msw, and src/a.ts:2 imports "headers-polyfill/lib".`,
    ),
    output,
  )
  assert.match(output, /Added graphql.*client needs it/)
  assert.match(output, /Added chokidar-cli.*the script "watch" runs it/)
})

test('a project without TypeScript gets no types, and a sorted list stays sorted', (t) => {
  const dependencies = (...entries) => json({ dependencies: Object.fromEntries(entries) })
  const project = projectOf(t, {
    'package.json': dependencies(['a', '1'], ['msw', '2.0.1']),
    'a.js': "import 'graphql'",
    ...installed({ msw: { needs: ['graphql', '@types/node'] }, graphql: {}, '@types/node': {} }),
  })
  project.migrate('--source', '1', '--rewrite')
  assert.equal(
    project.text('package.json'),
    dependencies(['a', '1'], ['graphql', '2.0.1'], ['standin', '1']),
  )
})

test("a workspace's members keep a package installed, and an example does not", (t) => {
  const project = projectOf(t, {
    'package.json': json({ workspaces: ['packages/*'] }),
    'packages/app/package.json': on('2.0.1'),
    'packages/app/a.js': "import 'graphql'; import 'cookie'",
    'packages/api/package.json': json({ name: 'api', dependencies: { cookie: '2' } }),
    'example/package.json': json({ name: 'example', dependencies: { graphql: '2', yargs: '2' } }),
    'example/a.js': "import 'yargs'",
    ...installed({
      msw: { needs: ['graphql', 'cookie', 'yargs'] },
      graphql: {},
      cookie: {},
      yargs: {},
    }),
  })
  symlinkSync('../packages/api', join(project.folder, 'node_modules/api'))
  project.migrate()
  assert.deepEqual(project.manifest('packages/app/package.json').devDependencies, {
    graphql: '2.0.1',
    msw: ALIAS,
  })
  assert.deepEqual(project.manifest().devDependencies, { msw: ALIAS })
})

test("under pnpm's layout, only what is hoisted can have been used", (t) => {
  const store = '.pnpm/msw@2.0.1/node_modules'
  const project = projectOf(t, {
    'package.json': on('2.0.1'),
    'a.js': "import 'graphql'; import 'cookie'",
    ...installed({
      [`${store}/msw`]: { needs: ['graphql', 'cookie'] },
      [`${store}/graphql`]: {},
      [`${store}/cookie`]: {},
    }),
  })
  for (const name of ['msw', 'graphql']) {
    symlinkSync(`${store}/${name}`, join(project.folder, 'node_modules', name))
  }
  project.migrate()
  assert.deepEqual(project.manifest().devDependencies, { graphql: '2.0.1', msw: ALIAS })
})

test('with nothing installed, it says that it cannot tell', (t) => {
  const project = projectOf(t, { 'package.json': on('^2.0.0') })
  assert.match(project.migrate(), /package\.json:3 {2}msw is not installed/)
})
