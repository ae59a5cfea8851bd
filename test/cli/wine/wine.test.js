// The packed build on Node for Windows, in a folder with a space and an accent, with CRLF files.
import assert from 'node:assert/strict'
import { after, before, test } from 'node:test'
import { CLI, createProject, startWine, stopWine, withCrlf } from './wine.js'

before(startWine)
after(stopWine)

const holdingOpen = (refusals) => `--import=./hold-open.mjs?refusals=${refusals}`

const documentWith = (operationId) => `openapi: 3.1.0
info: { title: Café, version: '1' }
paths:
  /pets:
    get:
      operationId: ${operationId}
      responses:
        '200':
          description: A pet
          content:
            application/json:
              schema: { $ref: 'parts/pet.yaml' }
`
const DOCUMENT = {
  'api.yaml': documentWith('listPets'),
  'parts/pet.yaml': 'type: object\nproperties:\n  nickname: { type: string }\n',
}
const GENERATE = ['generate', 'api.yaml', '-o', 'src\\api']

function assertDone({ status, output }) {
  assert.equal(status, 0, output)
  return output
}

test('it is Windows to Node, on drive C', async () => {
  const { node, path } = createProject()
  const output = assertDone(await node('-p', 'process.platform + " " + process.cwd()'))
  assert.equal(output.trim(), `win32 ${path}`)
  assert.match(path, /^C:\\My café\\/)
})

test('init copies the worker, and saves a path that every system can read', async () => {
  const { standin, read } = createProject({ 'package.json': '{\n  "name": "café"\n}\n' })
  assertDone(await standin('init', 'web\\public', '--save'))
  assert.match(read('web/public/mockServiceWorker.js'), /The Service Worker of standin/)
  const saved = read('package.json')
  assert.deepEqual(JSON.parse(saved).standin, { workerDirectory: ['web/public'] })
  assert.equal(saved, withCrlf(saved))
})

test('migrate rewrites imports, and keeps the line ends', async () => {
  const { standin, read } = createProject({
    'package.json': '{\n  "devDependencies": {\n    "msw": "2.15.0"\n  }\n}\n',
    'src/mocks.js': `import { http } from 'msw'\nimport { setupServer } from 'msw/node'\n`,
  })
  assertDone(await standin('migrate', '--rewrite', '--source', '0.1.0'))
  assert.equal(
    read('src/mocks.js'),
    `import { http } from 'standin'\r\nimport { setupServer } from 'standin/node'\r\n`,
  )
  assert.equal(read('package.json'), withCrlf(read('package.json')))
})

test('migrate takes a tarball as a file: URL with a drive, escaped or not', async () => {
  for (const spell of [encodeURI, String]) {
    const { standin, read, path } = createProject({
      'package.json': '{ "devDependencies": { "msw": "2.15.0" } }',
      'my café/standin.tgz': '',
    })
    const url = spell(`file:///${path.replaceAll('\\', '/')}/my café/standin.tgz`)
    assertDone(await standin('migrate', '--source', url))
    assert.equal(JSON.parse(read('package.json')).devDependencies.msw, 'file:my café/standin.tgz')
  }
})

test('generate follows a $ref, and waits for a module that is open', async () => {
  const { standin, node, read, write, list } = createProject(DOCUMENT)
  assertDone(await standin(...GENERATE))
  assert.match(read('src/api/index.ts'), /nickname\?: string/)

  write('api.yaml', documentWith('findPets'))
  assert.match(assertDone(await node(holdingOpen(3), CLI, ...GENERATE)), /Refused 3 times/)
  assert.match(read('src/api/index.ts'), /findPets/)
  assert.deepEqual(list('src/api'), ['index.ts'])
})

test('generate says so if the module stays open, and leaves it whole', async () => {
  const { standin, node, read, write, list } = createProject(DOCUMENT)
  assertDone(await standin(...GENERATE))
  const before = read('src/api/index.ts')

  write('api.yaml', documentWith('findPets'))
  const { status, output } = await node(holdingOpen(Infinity), CLI, ...GENERATE)
  assert.equal(status, 1, output)
  assert.match(output, /index\.ts cannot be written: another program keeps it open/)
  assert.deepEqual([read('src/api/index.ts'), list('src/api')], [before, ['index.ts']])
})

test('generate --check accepts a module that git has given CRLF line ends', async () => {
  const { standin, read, write } = createProject(DOCUMENT)
  assertDone(await standin(...GENERATE))
  write('src/api/index.ts', read('src/api/index.ts'))
  assertDone(await standin(...GENERATE, '--check'))
})

test('a cassette records while its file is open, and replays with CRLF line ends', async () => {
  const { node, read, write } = createProject()
  const recorded = assertDone(await node(holdingOpen(3), 'cassette.mjs', 'record'))
  assert.equal(recorded, 'real /one\nRefused 3 times.\nreal /two\n')

  const har = read('cassettes/café.har')
  write('cassettes/café.har', har)
  const { port } = new URL(JSON.parse(har).log.entries[0].request.url)
  assert.equal(assertDone(await node('cassette.mjs', 'replay', port)), 'real /one\nreal /two\n')
})

test('share() reaches a forked process, a shell command and a thread', async () => {
  const output = assertDone(await createProject().node('share.mjs'))
  assert.equal(output, 'fork Zoë\nexec Zoë\nworker Zoë\n3 requests\n')
})

test('serve answers from TypeScript, and reloads after an edit', async () => {
  const { node } = createProject({
    'mocks/name.ts': `export const name: string = 'Zoë'\n`,
    'mocks/handlers.ts': `import { http, HttpResponse } from 'standin'
import { name } from './name'

export const handlers = [http.get('/user', (): Response => HttpResponse.text(name))]
`,
  })
  assert.equal(assertDone(await node('serve.mjs', CLI)), 'Zoë\nGrace\n')
})
