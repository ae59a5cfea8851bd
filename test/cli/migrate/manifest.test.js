import assert from 'node:assert/strict'
import { readFileSync, symlinkSync } from 'node:fs'
import { join } from 'node:path'
import { describe, test } from 'node:test'
import { pathToFileURL } from 'node:url'
import { root } from '../../../scripts/setup.js'
import { json, on, projectOf } from './cli.js'

const ALIAS = 'npm:standin@^0.1.0'
const WORKER = readFileSync(join(root, 'dist/worker/mockServiceWorker.js'), 'utf8')

describe('the override', () => {
  for (const [title, fields, files, expected] of [
    ['npm', { overrides: { a: '1' } }, {}, { overrides: { a: '1', msw: '$msw' } }],
    ['yarn', {}, { 'yarn.lock': '' }, { resolutions: { msw: ALIAS } }],
    [
      'pnpm 9, as declared',
      { packageManager: 'pnpm@9.15.9' },
      {},
      { pnpm: { overrides: { msw: ALIAS } } },
    ],
    [
      'pnpm 10, as installed',
      {},
      { 'pnpm-lock.yaml': '', 'node_modules/.modules.yaml': 'packageManager: pnpm@10.1.0' },
      { pnpm: { overrides: { msw: ALIAS } } },
    ],
  ]) {
    test(title, (t) => {
      const project = projectOf(t, { 'package.json': on('^2.0.0', fields), ...files })
      project.migrate()
      assert.deepEqual(project.manifest(), {
        ...fields,
        devDependencies: { msw: ALIAS },
        ...expected,
      })
    })
  }

  const entry = `msw: "${ALIAS}"`
  for (const [before, after, afterRewrite = before] of [
    ['', `overrides:\n  ${entry}\n`],
    [
      '\uFEFFpackages:\r\n    - a # b\r\n',
      `\uFEFFpackages:\r\n    - a # b\r\noverrides:\r\n    ${entry}\r\n`,
    ],
    ['overrides:\n  # why\n  a: "1"\nb: 2', `overrides:\n  # why\n  ${entry}\n  a: "1"\nb: 2`],
    ['overrides: { a: "1" }\n', `overrides: { ${entry}, a: "1" }\n`],
    ['overrides:\nb: 2\n', `overrides:\n  ${entry}\nb: 2\n`, 'b: 2\n'],
    [
      "overrides:\n  a: '1'\n  'msw': ^2 # c\n",
      `overrides:\n  a: '1'\n  'msw': "${ALIAS}" # c\n`,
      "overrides:\n  a: '1'\n",
    ],
  ]) {
    test(`pnpm-workspace.yaml as ${JSON.stringify(before)}`, (t) => {
      const project = projectOf(t, { 'package.json': on('^2.0.0'), 'pnpm-workspace.yaml': before })
      project.migrate()
      assert.equal(project.text('pnpm-workspace.yaml'), after)
      project.migrate('--rewrite')
      assert.equal(project.text('pnpm-workspace.yaml'), afterRewrite)
    })
  }
})

for (const [source, alias, own = alias] of [
  ['0.2.0', 'npm:standin@0.2.0', '0.2.0'],
  ['npm:@team/standin@^1', 'npm:@team/standin@^1'],
  ['./vendor/mocks.tgz', 'file:vendor/mocks.tgz'],
  ['git+ssh://git@git.test/team/mocks.git#v1', 'git+ssh://git@git.test/team/mocks.git#v1'],
  ['https://files.test/mocks.tgz', 'https://files.test/mocks.tgz'],
]) {
  test(`--source ${source}`, (t) => {
    const project = projectOf(t, {
      'package.json': json({ dependencies: { msw: '2.0.0' } }),
      'vendor/mocks.tgz': '',
    })
    project.migrate('--source', source)
    assert.deepEqual(project.manifest().dependencies, { msw: alias })
    project.migrate('--source', source, '--rewrite')
    assert.deepEqual(project.manifest(), { dependencies: { standin: own } })
  })
}

test('--source takes a file URL, with or without escapes', (t) => {
  const tarball = 'é 100% #1/mocks.tgz'
  const project = projectOf(t, { 'package.json': on('2.0.0'), [tarball]: '' })
  const path = join(project.folder, tarball)
  for (const url of [pathToFileURL(path).href, `file://${path}`, `file://./${tarball}`]) {
    assert.ok(project.run('--dry-run', '--source', url).stdout.includes(`"file:${tarball}"`), url)
  }
})

describe('imports are never rewritten unasked', () => {
  const library = {
    'package.json': json({
      peerDependencies: { msw: '>=2' },
      devDependencies: { standin: '^0.1.0' },
    }),
    'a.js': "import 'msw'",
  }

  test('where msw is only a peer', (t) => {
    const project = projectOf(t, library)
    assert.match(project.migrate(), /package\.json:3 {2}msw is a peer dependency, and was left/)
    assert.equal(project.text('a.js'), "import 'msw'")
    assert.deepEqual(project.manifest(), {
      peerDependencies: { msw: '>=2' },
      devDependencies: { msw: ALIAS },
      overrides: { msw: '$msw' },
    })
  })

  test('in a library for msw 1, unless only its tests import msw or it is private', (t) => {
    const libraryWith = (name, fields) =>
      projectOf(t, {
        'package.json': on('1.3.2', { peerDependencies: { msw: '^1' }, ...fields }),
        [name]: "import 'msw'",
      })
    const published = libraryWith('src/a.js')
    published.refuses(/src\/a\.js would have to import .* Pass --rewrite/)
    published.migrate('--rewrite')
    assert.equal(published.text('src/a.js'), "import 'standin/legacy'")

    for (const [name, fields] of [['src/a.test.js'], ['src/a.js', { private: true }]]) {
      const project = libraryWith(name, fields)
      project.migrate()
      assert.equal(project.text(name), "import 'msw/legacy'")
    }
  })

  test('where msw comes with another package', (t) => {
    const project = projectOf(t, {
      ...library,
      'package.json': json({ devDependencies: { standin: '^0.1.0' } }),
    })
    project.migrate()
    assert.equal(project.text('a.js'), "import 'msw'")
    assert.deepEqual(project.manifest().devDependencies, { msw: ALIAS })
  })

  test('and a library that asks for it is warned, and stays that way', (t) => {
    const project = projectOf(t, library)
    assert.match(project.migrate('--rewrite'), /Ask for standin here before you publish/)
    assert.equal(project.text('a.js'), "import 'standin'")
    assert.match(project.migrate(), /Nothing to change/)
  })
})

test("a workspace's root keeps the command", (t) => {
  const project = projectOf(t, {
    'package.json': json({ workspaces: ['*'], devDependencies: { standin: '^0.1.0' } }),
    'yarn.lock': '',
    'app/package.json': json({ devDependencies: { msw: '2.0.0' } }),
  })
  project.migrate()
  assert.deepEqual(project.manifest().devDependencies, { msw: ALIAS })
})

test('standin stays a dependency where code imports it', (t) => {
  const project = projectOf(t, { 'package.json': on('^2.0.0'), 'a.js': "import 'standin/vite'" })
  project.migrate()
  assert.deepEqual(project.manifest().devDependencies, { msw: ALIAS, standin: '^0.1.0' })
})

test('--rewrite keeps the alias for an add-on, and not for an optional peer', (t) => {
  const installed = (fields) => ({
    'package.json': on('^2.0.0', { devDependencies: { tool: '1' } }),
    'node_modules/tool/package.json': json({ peerDependencies: { msw: '^2' }, ...fields }),
  })
  const needed = projectOf(t, installed())
  needed.migrate('--rewrite')
  assert.deepEqual(needed.manifest(), {
    devDependencies: { msw: ALIAS, standin: '^0.1.0', tool: '1' },
    overrides: { msw: '$msw' },
  })
  const optional = projectOf(t, installed({ peerDependenciesMeta: { msw: { optional: true } } }))
  optional.migrate('--rewrite')
  assert.deepEqual(optional.manifest(), { devDependencies: { standin: '^0.1.0', tool: '1' } })
})

test('an add-on of msw 1 is flagged, and the installed version settles a vague range', (t) => {
  const project = projectOf(t, {
    'package.json': on('latest', { devDependencies: { 'msw-storybook-addon': '1' } }),
    'node_modules/msw/package.json': json({ name: 'msw', version: '1.3.5' }),
  })
  assert.match(project.migrate(), /package\.json:4 {2}msw-storybook-addon imports msw itself/)
})

test("an npm workspace's lockfile loses msw and nothing else", (t) => {
  const lockfile = (...places) =>
    json({
      packages: Object.fromEntries(places.map((it) => [it, { version: '2.0.0' }])),
    }).replaceAll('\n', '\r\n')
  const kept = ['', 'node_modules/msw-trpc', 'node_modules/@team/msw', 'packages/msw']
  const project = projectOf(t, {
    'package.json': on('2.0.0', { workspaces: ['packages/*'] }),
    'package-lock.json': lockfile(
      ...kept,
      'node_modules/msw',
      'a/node_modules/msw',
      'node_modules/msw/node_modules/b',
    ),
  })
  project.migrate()
  assert.equal(project.text('package-lock.json'), lockfile(...kept))
})

test('scripts call standin init', (t) => {
  const scripts = [
    ['msw init public --save', 'standin init public --save'],
    ['a && npx msw@latest init "b c"', 'a && npx standin init "b c"'],
    ['pnpm dlx msw init', 'pnpm exec standin init'],
    ['./node_modules/.bin/msw init', './node_modules/.bin/standin init'],
    ['npm run msw init; echo "msw init"; my-msw init; vite --mode msw'],
  ]
  const project = projectOf(t, {
    'package.json': on('2.0.0', { scripts: { ...scripts.map(([before]) => before) } }),
  })
  project.migrate()
  assert.deepEqual(
    Object.values(project.manifest().scripts),
    scripts.map(([before, after = before]) => after),
  )
})

test('a worker that is a link is flagged, and what it leads to is left alone', (t) => {
  const installed = 'node_modules/msw/lib/mockServiceWorker.js'
  const project = projectOf(t, {
    'package.json': on('2.0.0', { msw: { workerDirectory: '.' } }),
    [installed]: 'theirs',
  })
  symlinkSync(installed, join(project.folder, 'mockServiceWorker.js'))
  assert.match(project.run().stdout, /mockServiceWorker\.js:1 +This is a link/)
  assert.equal(project.text(installed), 'theirs')
})

test('a TypeScript that cannot read the types is flagged', (t) => {
  const outputOn = (msw, version) =>
    projectOf(t, {
      'package.json': on(msw, { devDependencies: { typescript: '4' } }),
      'node_modules/typescript/package.json': json({ version }),
    }).migrate()
  assert.match(
    outputOn('2.0.0', '4.9.5'),
    /package\.json:4 .*TypeScript 5\.0 or later, and 4\.9\.5/,
  )
  assert.match(outputOn('1.3.5', '4.6.4'), /TypeScript 4\.7 or later/)
  assert.doesNotMatch(outputOn('1.3.5', '4.7.4'), /TypeScript/)
})

test('a generator of mocks is flagged when the name msw goes', (t) => {
  const files = { 'package.json': on('2.0.0', { devDependencies: { orval: '8' } }) }
  assert.match(projectOf(t, files).run('--rewrite').stdout, /package\.json:4 +If orval generates/)
  assert.doesNotMatch(projectOf(t, files).migrate(), /If orval/)
})

test('the worker is replaced where it is, and written where it is saved', (t) => {
  const project = projectOf(t, {
    'package.json': on('2.0.0', { msw: { workerDirectory: 'public' } }),
    'static/mockServiceWorker.js': "// import 'msw'\r\n",
  })
  project.migrate('--rewrite')
  assert.equal(project.text('public/mockServiceWorker.js'), WORKER)
  assert.equal(project.text('static/mockServiceWorker.js'), WORKER.replaceAll('\n', '\r\n'))
  assert.deepEqual(project.manifest().standin, { workerDirectory: 'public' })
})

for (const [before, after] of [
  [
    '\uFEFF{\r\n\t"devDependencies": { "msw": "2.0.0" },\r\n\t"files": ["é\\u00e9"]\r\n}',
    '\uFEFF{\r\n\t"devDependencies": { "msw": "npm:standin@1" },\r\n\t"files": ["é\\u00e9"],\r\n\t"overrides": {\r\n\t\t"msw": "$msw"\r\n\t}\r\n}',
  ],
  [
    '{"dependencies":{"msw":"2"}}',
    '{"dependencies":{"msw":"npm:standin@1"},"overrides":{"msw":"$msw"}}',
  ],
  [
    '{\n    "overrides": {},\n    "dependencies": {"msw": "2"}\n}\n',
    '{\n    "overrides": {\n        "msw": "$msw"\n    },\n    "dependencies": {"msw": "npm:standin@1"}\n}\n',
  ],
]) {
  test(`package.json keeps its layout: ${JSON.stringify(before)}`, (t) => {
    const project = projectOf(t, { 'package.json': before })
    project.migrate('--source', '1')
    assert.equal(project.text('package.json'), after)
  })
}

test('--dry-run shows the changes and writes nothing', (t) => {
  const project = projectOf(t, {
    'package.json': on('^1.0.0', { msw: { workerDirectory: 'public' } }),
    'a.js': "// A test.\nimport { rest } from 'msw'\n",
    'node_modules/msw/package.json': json({ name: 'msw', version: '1.3.5' }),
  })
  const before = project.snapshot()
  assert.equal(
    project.run('--dry-run', '--rewrite').stdout,
    `Would write package.json
     2 -   "msw": {
     2 +   "standin": {
     6 -     "msw": "^1.0.0",
Would write a.js
     2 - import { rest } from 'msw'
     2 + import { rest } from 'standin/legacy'
Would write public/mockServiceWorker.js

Nothing was written.
`,
  )
  assert.deepEqual(project.snapshot(), before)
})

describe('nothing is written', () => {
  const bare = json({ dependencies: { msw: '1.0.0' } })
  for (const [title, files, message, ...args] of [
    ['without a package.json', {}, /no package\.json/, '--cwd', 'missing'],
    ['without msw', { 'package.json': '{}' }, /does not depend on msw/],
    ['without a source', { 'package.json': bare }, /--source <tarball/],
    ['with a tarball that is missing', {}, /does not exist/, '--source', 'a.tgz'],
    [
      'with a version that is unknown',
      { 'package.json': on('*') },
      /Install the project's dependencies/,
    ],
    ['with two lockfiles', { 'yarn.lock': '', 'pnpm-lock.yaml': '' }, /--package-manager/],
    ['with another package manager', { 'bun.lock': '' }, /cannot set up .*"bun"/],
    [
      'with broken JSON in a member',
      { 'a/package.json': '{"msw"' },
      /a.package\.json is not valid JSON/,
    ],
    [
      'with msw listed twice',
      { 'package.json': '{"dependencies":{"msw":"1","msw":"2"}}' },
      /twice/,
      '--source',
      '1',
    ],
    [
      'with overrides that are no object',
      { 'package.json': on('1', { overrides: [] }) },
      /must be an object/,
    ],
    ['with broken YAML', { 'pnpm-workspace.yaml': 'a: 1\na: 2' }, /yaml:2 is not valid YAML/],
    [
      'with YAML that cannot be edited',
      { 'pnpm-workspace.yaml': '{ a: 1 }' },
      /Add msw: .* "overrides"/,
    ],
    [
      'with a file for a worker directory',
      { 'package.json': on('1', { msw: { workerDirectory: 'a.js' } }) },
      /cannot be read/,
    ],
  ]) {
    test(title, (t) => {
      projectOf(t, { 'package.json': on('1.0.0'), 'a.js': "import 'msw'", ...files }).refuses(
        message,
        ...args,
      )
    })
  }

  test('when the last file cannot be written', (t) => {
    const project = projectOf(t, {
      'package.json': on('1.0.0', { msw: { workerDirectory: ['new/public', 'dangling'] } }),
      'a.js': "import 'msw'",
    })
    symlinkSync('missing/folder', join(project.folder, 'dangling'))
    project.refuses(/mockServiceWorker\.js cannot be written.*Nothing was changed/)
  })
})
