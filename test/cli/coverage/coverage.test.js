import assert from 'node:assert/strict'
import { mkdirSync, readdirSync, readFileSync, symlinkSync } from 'node:fs'
import { join } from 'node:path'
import { test } from 'node:test'
import { root } from '../../../scripts/setup.js'
import { node, standin, writeFiles } from '../../support/command.js'
import { scratchFolder } from '../../support/scratch-folder.js'
import { serve, handlersFile } from '../../support/serve.js'

/** Files like this one are in users' hands. Never edit it: add a sample for the next version. */
const VERSION_1 = readFileSync(new URL('version-1.standin.jsonl', import.meta.url), 'utf8')

const statuses = (...list) => ({ responses: Object.fromEntries(list.map((it) => [it, {}])) })
const DOCUMENT = {
  openapi: '3.1.0',
  servers: [{ url: 'https://api.test' }],
  paths: {
    '/pets': { post: statuses(201, '4XX') },
    '/pets/{id}': { get: statuses(200, 404, 'default') },
    '/pets/search': { get: statuses(200) },
  },
}

/** Runs a script with coverage on, in a project that has standin. Its second line is the script's first. */
async function record(t, script, env = { STANDIN_COVERAGE: 'out' }) {
  const imports = `import { delay, graphql, http, HttpResponse, ws } from 'standin'; import { setupServer } from 'standin/node'`
  const folder = writeFiles(scratchFolder(t), {
    'mocks.js': `${imports}\n${script}`,
    'package.json': { type: 'module' },
    'api.json': DOCUMENT,
  })
  mkdirSync(join(folder, 'node_modules'))
  symlinkSync(root, join(folder, 'node_modules/standin'), 'junction')
  const result = await node(['mocks.js'], folder, env)
  const text = () =>
    readdirSync(join(folder, 'out'))
      .map((file) => readFileSync(join(folder, 'out', file), 'utf8'))
      .join('')
  return { ...result, folder, text }
}

async function reportOf(folder, ...flags) {
  const { stdout, stderr } = await standin(['coverage', 'out', '--json', ...flags], folder)
  assert.equal(stderr, '')
  return JSON.parse(stdout)
}

const projectWith = (t, files) => writeFiles(scratchFolder(t), { 'api.json': DOCUMENT, ...files })

test('what is written is version 1, with no body or secret, even if the process is killed', async (t) => {
  const { text } = await record(
    t,
    `setupServer(
    http.get('https://api.test/pets/:id', () => HttpResponse.json({ token: 'secret-value' })),
    http.post('https://api.test/pets', () => HttpResponse.error(), { name: 'add' }),
    http.get('https://api.test/shop', () => {}),
  ).listen()
  await fetch('https://api.test/pets/12345?key=secret-value', { headers: { cookie: 'secret-value' } })
  await fetch('https://api.test/pets/ada@secret-value+1')
  await fetch('https://api.test/pets/search')
  await fetch('https://api.test/pets', { method: 'POST', body: 'secret-value' }).catch(() => {})
  process.kill(process.pid, 'SIGKILL')`,
  )
  assert.equal(text(), VERSION_1)
})

test("a token in a handler's path or under a wildcard is not stored", async (t) => {
  const { text } = await record(
    t,
    `setupServer(
    http.get('https://api.test/bot1:AAHdqTcvCH1vGWJxfSeofSAs0K5PALDsaw/send', () => new Response()),
    http.get('*', () => new Response()),
  ).listen()
  await fetch('https://api.test/bot1:AAHdqTcvCH1vGWJxfSeofSAs0K5PALDsaw/send')
  await fetch('https://api.test/reset/correcthorse')`,
  )
  assert.equal(text().match(/"answer"/g).length, 2)
  assert.doesNotMatch(text(), /AAHdq|correcthorse/)
})

test('version 1 is read', async (t) => {
  const folder = projectWith(t, { 'out/a.standin.jsonl': VERSION_1 })
  const { code, stdout } = await standin(['coverage', 'out', '--openapi', 'api.json'], folder)
  assert.equal(code, 0)
  assert.equal(
    stdout,
    `Unused handler             Declared at
GET https://api.test/shop  mocks.js:5

Operation         Tested  Not tested   Not documented
POST /pets        -       201 4XX      -
GET /pets/{id}    200     404 default  -
GET /pets/search  200     -            -

Handlers used: 2 of 3 (66.6%)
Documented statuses tested: 2 of 6 (33.3%)
From 1 file.
`,
  )
})

test('every kind of handler counts, wherever it was added', async (t) => {
  const { folder, stderr } = await record(
    t,
    `const server = setupServer(
    http.get('https://api.test/slow', () => delay('infinite')),
    http.get('https://api.test/pets/:id', () => { throw new Error('planned') }),
    graphql.query('Me', () => HttpResponse.json({ data: {} })),
    ws.link('wss://api.test/live').addEventListener('connection', ({ client }) => client.close()),
    http.get('https://other.test/pets/:id', () => new Response()),
  )
  server.listen({ journal: false })
  server.events.removeAllListeners()
  server.scenarios({ outage: [http.get('https://api.test/outage', () => {})] })
  server.use(http.get('https://api.test/dropped', () => {}))
  server.resetHandlers()
  fetch('https://api.test/slow').catch(() => {})
  await fetch('https://api.test/pets/1')
  await fetch('https://other.test/pets/1')
  await fetch('https://api.test/graphql?query=query Me { a }')
  await new Promise((resolve) => (new WebSocket('wss://api.test/live').onclose = resolve))
  await server.boundary(async () => {
    server.use(http.post('https://api.test/pets', ({ request }) => new Response(null, { status: +request.headers.get('x') })))
    for (const x of [422, 500]) await fetch('https://api.test/pets', { method: 'POST', headers: { x } })
  })()
  server.reset()
  server.use(http.get('https://api.test/last', () => {}))`,
  )
  assert.match(stderr, /planned/)
  const { handlers, operations } = await reportOf(folder, '--openapi', 'api.json')
  assert.deepEqual(
    handlers.map(({ place, used, statuses }) => [place, used, ...statuses].join(' ')),
    [
      'mocks.js:3 true',
      'mocks.js:4 true',
      'mocks.js:5 true 200',
      'mocks.js:6 true 101',
      'mocks.js:7 true 200',
      'mocks.js:11 false',
      'mocks.js:12 false',
      'mocks.js:20 true 422 500',
      'mocks.js:24 false',
    ],
  )
  assert.deepEqual(
    operations.map(({ tested, undocumented }) => [tested, undocumented]),
    [
      [['4XX'], ['500']],
      [[], []],
      [[], []],
    ],
  )
})

test('what hold() and explore() answer counts for its operation', async (t) => {
  const { folder, stderr } = await record(
    t,
    `const server = setupServer(http.get('https://api.test/pets/:id', () => new Response()))
  server.listen({ onUnhandledRequest: 'error' })
  await server.explore(() => fetch('https://api.test/pets/1'), { faults: [404] })
  const gate = server.hold('POST /pets')
  const sent = fetch('https://api.test/pets', { method: 'POST' })
  await (await gate.next()).respond(new Response(null, { status: 409 }))
  await sent`,
  )
  assert.equal(stderr, '')
  const { operations } = await reportOf(folder, '--openapi', 'api.json')
  assert.deepEqual(
    operations.map(({ tested }) => tested),
    [['4XX'], ['200', '404'], []],
  )
})

test('standin serve records too', async (t) => {
  const files = {
    'mocks.ts': handlersFile(`http.get('/a', () => new Response()), http.get('/b', () => {})`),
  }
  const server = await serve(t, ['mocks.ts'], files, { env: { STANDIN_COVERAGE: 'out' } })
  await server.text('/a')
  const { handlers } = await reportOf(server.folder)
  assert.deepEqual(
    handlers.map(({ label, statuses }) => [label, statuses]),
    [
      ['GET /a', ['200']],
      ['GET /b', []],
    ],
  )
})

test('when it is off, the recorder is not loaded, and pages never get it', async (t) => {
  const script = `setupServer().listen()
    const { cache } = process.getBuiltinModule('module').createRequire(import.meta.url)
    console.log(Object.keys(cache).some((file) => file.includes('coverage-recorder')))`
  assert.equal((await record(t, script)).stdout, 'true\n')
  const off = await record(t, script, { STANDIN_COVERAGE: '' })
  assert.equal(off.stdout, 'false\n')
  assert.throws(off.text, { code: 'ENOENT' })
  assert.doesNotMatch(readFileSync(join(root, 'dist/standin.iife.js'), 'utf8'), /coverage/i)
})

test('a folder that cannot be written to is an error', async (t) => {
  const { code, stderr } = await record(t, 'setupServer().listen()', {
    STANDIN_COVERAGE: 'api.json/out',
  })
  assert.equal(code, 1)
  assert.match(stderr, /STANDIN_COVERAGE must name a folder that can be written to/)
})

test('shards are merged, from subfolders or joined end to end', async (t) => {
  const [header] = VERSION_1.split('\n')
  const other = `${header}\n{"type":"handler","id":1,"label":"GET https://api.test/shop","place":"mocks.js:5"}\n{"type":"used","id":1}\n`
  for (const files of [
    { 'out/1/a.standin.jsonl': VERSION_1, 'out/2/a.standin.jsonl': other, 'out/lcov.info': 'x' },
    { 'out/all.standin.jsonl': VERSION_1 + other },
  ]) {
    assert.deepEqual((await reportOf(projectWith(t, files))).totals, {
      handlers: { covered: 3, total: 3, percent: 100 },
    })
  }
})

test('--min holds each figure, and bad input is named', async (t) => {
  const folder = projectWith(t, {
    'out/a.standin.jsonl': VERSION_1,
    'cut/a.standin.jsonl': `${VERSION_1}{"type":"us`,
    'damaged/a.standin.jsonl': VERSION_1.replace('"used","id":1', '"used","id":9'),
    'later/a.standin.jsonl': VERSION_1.replace('"version":1', '"version":2'),
    'empty/other.txt': '',
    'blank/a.standin.jsonl': '',
  })
  await Promise.all(
    [
      [['out', '--min', '66'], 0, /^$/],
      [['out', '--min', '67%'], 1, /Below the minimum of 67%: handlers used, at 66\.6%\./],
      [
        ['out', '--min', '50', '--openapi', 'api.json'],
        1,
        /50%: documented statuses tested, at 33\.3%\./,
      ],
      [['out', '--min', '101'], 1, /from 0 to 100/],
      [['out', '--openapi', 'none.yaml'], 1, /^standin: none\.yaml: There is no such file/],
      [['out', '--html', 'out'], 1, /out cannot be written/],
      [['cut'], 0, /jsonl:10: The last line is cut short/],
      [['damaged'], 1, /jsonl:5: This line is damaged/],
      [['later'], 1, /version is 2, and this release reads 1/],
      [['blank'], 0, /The file is empty/],
      [['empty'], 1, /has no coverage in it/],
    ].map(async ([args, expectedCode, expected]) => {
      const { code, stderr } = await standin(['coverage', ...args], folder)
      assert.match(stderr, expected)
      assert.equal(code, expectedCode, stderr)
    }),
  )
})

test('text from a file stays text, in the page and in the terminal', async (t) => {
  const hostile = JSON.stringify('"><img src=x onerror=alert(1)>\x1b[2J').slice(1, -1)
  const folder = projectWith(t, {
    'out/a.standin.jsonl': VERSION_1.replaceAll(/shop|add|mocks\.js/g, hostile),
  })
  const { stdout } = await standin(['coverage', 'out', '--html', 'site/index.html'], folder)
  const page = readFileSync(join(folder, 'site/index.html'), 'utf8')
  assert.equal(page.match(/&#60;img src=x/g).length, 5)
  assert.doesNotMatch(page, /<(img|script|link)/)
  assert.ok(stdout.includes('\\u001b[2J') && !stdout.includes('\x1b'))
})
