import assert from 'node:assert/strict'
import { execFileSync } from 'node:child_process'
import { existsSync, readFileSync } from 'node:fs'
import { test } from 'node:test'
import { json, on, projectOf } from './cli.js'

// In these files `§` is a name that must be rewritten, and each `msw` must stay.
const SOURCES = {
  'forms.ts': `/// <reference types="§/vite/client" />
import { http } from '§'
import type { SetupServer } from "§/node"
import * as all from /* why */ '§'
import '§/browser'
import old = require('§')
export { delay } from '§/utils/delay'
export * from'§'
type Library = typeof import('§')
declare module '§' {}
const lazy = await import(/* webpackIgnore: true */ \`§/browser\`)
const worker = [require.resolve('§/mockServiceWorker.js'), import.meta.resolve('§')]
const cast = <Library>require('§')
jest.mock('§/node', () => ({ ...jest.requireActual<typeof import('§/node')>('§/node') }))
vi.mock(import('§'))
await vi.importActual<Record<string, Array<unknown>>>('§')
const inside = \`\${require('§').name}\`
`,
  'look-alikes.js': `// import { http } from 'msw'
/* require('msw') */
/** Call import('msw') first. @type {import('§').HttpHandler} */
/** @import { Path } from '§' */
const text = "import { http } from 'msw'"
const template = \`
import { http } from 'msw'
\`
const pattern = /from 'msw'|["'\`]/
const others = [Array.from('msw'), other.require('msw'), other.mock('msw'), require('msw' + suffix)]
import addOn from 'msw-trpc'
import local from './msw'
import scoped from '@msw/data'
import { network } from 'virtual:msw'
require('§')
`,
  'page.tsx': `const Help = () => <p title="it's">Don't import it from 'msw' or require('msw') // \` </p>
const identity: <Value>(value: Value) => Value = <Value,>(value: Value) => value
const state = useState<string>('a')
const half = total! / 2
const Lazy = () => <button onClick={() => import('§/browser')}>it's</button>
`,
  'App.vue': `<template><p>import { http } from 'msw'</p></template>
<!-- <script>import 'msw'</script> -->
<script setup lang="ts" generic="Item extends Array<string>">
import { http } from '§'
</script>
`,
  'App.svelte': `<script context="module">import '§'</script>
<p>It's from 'msw'</p>
<script>const worker = import('§/browser')</script>
`,
  'page.astro': `---
import { http } from '§'
---
<p>from 'msw'</p>
`,
  'guide.mdx': `import {
  http,

} from '§'

It's taken from 'msw', as in \`import 'msw'\`.

\`\`\`js

import { http } from 'msw'
\`\`\`

export const load = () => import('§/browser')

Imported from 'msw'.
`,
  'tsconfig.json': `{ // "msw"
  "compilerOptions": { "types": ["node", "§/vite/client"], "paths": { "msw": [] } } }`,
  'notes.md': "import { http } from 'msw'\n",
}

for (const [title, lineEnd] of Object.entries({ LF: '\n', CRLF: '\r\n' })) {
  test(`--rewrite changes specifiers and nothing else, with ${title}`, (t) => {
    const filled = (name) =>
      Object.fromEntries(
        Object.entries(SOURCES).map(([file, text]) => [
          file,
          text.replaceAll('§', name).replaceAll('\n', lineEnd),
        ]),
      )
    const project = projectOf(t, { 'package.json': on('^2.0.0'), ...filled('msw') })
    project.migrate('--rewrite')
    for (const [file, text] of Object.entries(filled('standin')))
      assert.equal(project.text(file), text)
  })
}

test('without --rewrite, the code of msw 2 is left alone', (t) => {
  const project = projectOf(t, {
    'package.json': on('^2.0.0'),
    'a.js': "import 'msw/node'",
    'node_modules/msw/package.json': json({ name: 'msw', version: '2.15.0' }),
  })
  assert.equal(project.migrate(), 'Wrote package.json\n\nNow run "npm install".\n')
})

for (const [name, ...flags] of [['msw'], ['standin', '--rewrite']]) {
  test(`msw 1 is pointed at ${name}/legacy`, (t) => {
    const code = (...paths) => paths.map((path) => `require('${path}')`).join('\n')
    const project = projectOf(t, {
      'package.json': on('~0.49.2'),
      'a.js': code('msw', 'msw/node', 'msw/native', 'msw/lib/node', 'msw/lib/mockServiceWorker.js'),
    })
    project.migrate(...flags)
    assert.equal(
      project.text('a.js'),
      code(...Array(4).fill(`${name}/legacy`), `${name}/mockServiceWorker.js`),
    )
  })
}

test('an import from inside msw moves to a public path if its names are there', (t) => {
  for (const [version, before, after = before] of [
    [
      '2.0.0',
      "{ HttpHandler } from 'msw/lib/core/handlers/HttpHandler'",
      "{ HttpHandler } from 'msw'",
    ],
    ['2.0.0', "type { SetupServer } from 'msw/lib/node'", "type { SetupServer } from 'msw/node'"],
    ['2.0.0', "{ http, devUtils } from 'msw/lib/core/utils'"],
    ['2.0.0', "* as all from 'msw/lib/core/utils'"],
    [
      '0.42.3',
      "{ RestRequest } from 'msw/lib/glossary-58eca5a8'",
      "{ RestRequest } from 'msw/legacy'",
    ],
  ]) {
    const project = projectOf(t, { 'package.json': on(version), 'a.ts': `import ${before}` })
    assert.equal(/no counterpart/.test(project.migrate()), before === after)
    assert.equal(project.text('a.ts'), `import ${after}`)
  }
})

test("paths into msw's folder lead to standin's files", (t) => {
  const paths = [
    ['lib/node/index.js', 'dist/node.cjs'],
    ['lib/core', 'dist/index.cjs'],
    ['lib/browser/index.mjs', 'dist/browser.mjs'],
    ['lib/native/index.d.ts', 'dist/native.d.cts'],
    ['lib/iife/index.js', 'dist/standin.iife.js'],
    ['lib/mockServiceWorker.js', 'dist/worker/mockServiceWorker.js'],
  ]
  const listOf = (side) => paths.map((pair) => `<rootDir>/node_modules/msw/${pair[side]}`)
  const configOf = (side) =>
    `// node_modules/msw/lib/core\nmap(${JSON.stringify(listOf(side))})\nmap('node_modules/msw/lib/$1')`
  const project = projectOf(t, {
    'package.json': on('2.15.0', { jest: listOf(0) }),
    'jest.config.js': configOf(0),
    'jest.config.json': json(listOf(0)),
    'patches/msw+2.15.0.patch': '',
    'patches/msw-trpc+2.0.0.patch': '',
  })
  const output = project.migrate()
  assert.deepEqual(project.manifest().jest, listOf(1))
  assert.equal(project.text('jest.config.js'), configOf(1))
  assert.equal(project.text('jest.config.json'), json(listOf(1)))
  assert.match(output, /jest\.config\.js:3 {2}standin has no file like msw\/lib\/\$1/)
  assert.deepEqual(output.match(/\S+(?= {2}This patch)/g), ['patches/msw+2.15.0.patch:1'])
  for (const [, file] of paths)
    assert.ok(existsSync(new URL(`../../../${file}`, import.meta.url)), file)
})

test('each file keeps its encoding and byte-order mark', (t) => {
  const encodings = {
    'bom.js': (text) => Buffer.from(`\uFEFF${text}`),
    'little.js': (text) => Buffer.from(`\uFEFF${text}`, 'utf16le'),
    'big.js': (text) => Buffer.from(`\uFEFF${text}`, 'utf16le').swap16(),
    'unmarked.js': (text) => Buffer.from(text, 'utf16le'),
    'latin.js': (text) => Buffer.from(text, 'latin1'),
  }
  const files = (name) =>
    Object.entries(encodings).map(([file, encode]) => [
      file,
      encode(`\t// Zoë\r\n\timport '${name}'\r\n`),
    ])
  const project = projectOf(t, { 'package.json': on('2.0.0'), ...Object.fromEntries(files('msw')) })
  project.migrate('--rewrite')
  for (const [file, bytes] of files('standin')) assert.deepEqual(project.bytes(file), bytes)
})

for (const isRepository of [true, false]) {
  test(`installed, built and foreign files are skipped ${isRepository ? 'in' : 'without'} a repository`, (t) => {
    const skipped = ['node_modules/a/a.js', 'dist/a.js', 'example/a.js']
    const changed = ['.storybook/a.js', 'src/build/a.js']
    const project = projectOf(t, {
      'package.json': on('2.0.0'),
      '.gitignore': 'dist',
      'example/package-lock.json': '{}',
      'fixture/package.json': 'not JSON',
      ...Object.fromEntries([...skipped, ...changed].map((file) => [file, "import 'msw'"])),
    })
    if (isRepository) execFileSync('git', ['init', '--quiet'], { cwd: project.folder })
    assert.match(project.migrate('--rewrite'), /example {2}This has a lockfile of its own/)
    for (const file of skipped) assert.equal(project.text(file), "import 'msw'")
    for (const file of changed) assert.equal(project.text(file), "import 'standin'")
  })
}

// Each line, and what is said of it.
const FLAGGED = {
  '0.35.0': [
    [
      "import { rest, DefaultRequestBody as Body } from 'msw'",
      /call DefaultRequestBody DefaultBodyType/,
    ],
    [
      "const { graphql, parseIsomorphicRequest } = require('msw')",
      /not export parseIsomorphicRequest/,
    ],
    ["import { type SetupServerApi, setupServer as type } from 'msw/node'"],
    ["rest.get<A, B>('/', resolver)", /^Changed since msw 0\.35\.0: .*in that order/],
    ["rest.get('/:id', (req) => decodeURIComponent(req.params.id))", /decoded already/],
    ["rest.post('/', (req) => { req.body.id = 1 })", /parsed afresh/],
    ["rest.post('/', (req) => { const id = req.body.id })"],
    ['setupServer()', /Node's own fetch/],
  ],
  '0.44.0': [
    ["rest.post<A, B>('/', (req) => { req.body = {} })"],
    ["expect(sending).rejects.toThrow('Network request failed')", /"Failed to fetch"/],
    ['new WebSocket(url) // msw', /WebSocket connections/],
  ],
  '2.0.14': [
    ["import { http, type PathParams } from 'msw'"],
    ["expect(headers.has('Content-Length')).toBe(false)", /set Content-Length/],
    ["http.get('/', () => { throw new Error() })", /gives a 500/],
    ["http.get('/', () => { throw new HttpResponse(); throw HttpResponse.json() })"],
    ["http.get('/', () => new Response(null, { status: 302 }))", /redirect/],
    ["http.get('/', () => Response.redirect(url))", /redirect/],
    [
      "http.get('/', () => new Response(body, { headers: { 'content-encoding': 'br' } }))",
      /decompresses/,
    ],
    ['server.listHandlers()[0].info', /no info/],
    ["fetch(url, { headers: { 'x-msw-intention': 'bypass' } })", /bypass\(\)/],
    ['HttpResponse.arrayBuffer(bytes)', /octet-stream/],
    ["http.get<PathParams>('/', resolver)", /may be undefined/],
  ],
  '2.4.10': [
    ["import { http } from 'msw'"],
    ["http.get('/', () => { throw new Error() })"],
    ["http.get('/', () => Response.redirect(url))"],
    ['server.listHandlers()[0].info', /^Changed since msw 2\.4\.10/],
  ],
  '1.3.5': [
    ["import type { X } from 'msw/lib/glossary-2792c6da'", /no counterpart/],
    ["jest.mock('msw/node')", /one module/],
    ["const mapped = { 'msw/node': 'x' }", /is no import/],
    ["rest.get<A, B>('/', () => { throw new Error() })", /gives a 500/],
    ["throw new Error('outside a handler') // [MSW]"],
    ["rest.get('/', (req) => req.headers.raw())", /lower case/],
    ['res(ctx.status(302))', /redirect/],
    ['res(ctx.status(304))'],
    ["fetch(url, { headers: { 'X-MSW-Bypass': 'true' } })", /ctx\.fetch/],
    ["server.events.on('unhandledException', log)", /networkError/],
    ['print.error()'],
  ],
  '2.15.0': [
    ['expect(warning).toMatch(/\\[MSW\\] Warning/)', /\[standin\]/],
    ["import { FetchInterceptor } from '@mswjs/interceptors/fetch'", /interceptors/],
    ['print.error()', /refuses/],
    ["server.listen({ onUnhandledRequest: 'error' })"],
  ],
  '3.0.11': [
    ["import { defineNetwork } from 'msw/experimental'", /no counterpart/],
    ["server.listen({ onUnhandledRequest: 'error' })", /obeys/],
    ["expect(sending).rejects.toThrow('fetch failed')", /Failed to fetch/],
    ["http.get('/files/:path+', resolver)", /array/],
    [
      "http.get('/', () => new Response(null, { headers: { 'Set-Cookie': 'a=b' } }))",
      /cookies: false/,
    ],
  ],
}

for (const [version, lines] of Object.entries(FLAGGED)) {
  test(`what differs from msw ${version} is flagged by file and line`, (t) => {
    const project = projectOf(t, {
      'package.json': on(version),
      'src/a.ts': lines.map(([code]) => code).join('\r\n'),
    })
    const notices = [...project.migrate().matchAll(/^ {2}src\/a\.ts:(\d+) {2}(.*)/gm)]
    const flagged = lines.flatMap(([, message], at) => (message ? [at + 1] : []))
    assert.deepEqual(
      notices.map(([, line]) => Number(line)),
      flagged,
    )
    for (const [, line, message] of notices) assert.match(message, lines[line - 1][1])
  })
}

test('the installed version counts, not the lowest of the range', (t) => {
  const outputOn = (version) =>
    projectOf(t, {
      'package.json': on('^2.0.0'),
      'node_modules/msw/package.json': json({ name: 'msw', version }),
      'setup.js': 'beforeAll(() => server.listen())',
      'shared.test.js': "describe('a', () => {\n  server.listen({}); app.listen(0)\n})",
      'own.test.js': "test('a', () => setupServer().listen())",
    }).migrate()
  assert.deepEqual(outputOn('2.12.7').match(/^ .*/gm), [
    '  shared.test.js:2  Changed since msw 2.12.7: listen() throws if the server is listening already. In case this one is, package.json now has standin.allowSecondListen.',
  ])
  assert.doesNotMatch(outputOn('2.13.0'), /To check/)
})

test('every name that standin exports may be imported', (t) => {
  const entries = JSON.parse(
    readFileSync(new URL('../../package/builds/export-names.json', import.meta.url)),
  )
  const imports = Object.entries(entries).map(
    ([path, { values, types }]) =>
      `import { ${[...values, ...types]} } from '${path.replace('standin', 'msw')}'`,
  )
  const project = projectOf(t, { 'package.json': on('2.15.0'), 'a.ts': imports.join('\n') })
  assert.doesNotMatch(project.migrate(), /a\.ts/)
})

test('each package of a workspace is switched from its own version', (t) => {
  const project = projectOf(t, {
    'package.json': json({ workspaces: ['*'] }),
    'standin.tgz': '',
    'old/package.json': json({ devDependencies: { msw: '^1.0.0' } }),
    'old/a.js': "import 'msw'",
    'new/package.json': json({
      dependencies: { msw: '^2.0.0' },
      peerDependencies: { msw: '^2.0.0' },
    }),
    'new/a.js': "import 'msw'",
  })
  project.refuses(/part of a workspace.* Run this in/, '--cwd', 'old')
  assert.match(project.migrate('--source', 'standin.tgz'), /new\/package\.json:6 {2}msw is a peer/)
  assert.deepEqual(
    [project.text('old/a.js'), project.text('new/a.js')],
    ["import 'msw/legacy'", "import 'msw'"],
  )
  assert.equal(project.manifest('new/package.json').dependencies.msw, 'file:../standin.tgz')
  assert.deepEqual(project.manifest(), {
    workspaces: ['*'],
    devDependencies: { msw: 'file:standin.tgz' },
    overrides: { msw: '$msw' },
  })
})
