import assert from 'node:assert/strict'
import { rmSync } from 'node:fs'
import { join } from 'node:path'
import { test } from 'node:test'
import { build } from 'tsdown'
import { script, startSite } from '../../transports/browser/support/site.js'
import { launchChromium } from '../../support/browsers.js'
import { startMocking, untilEnd } from '../../support/mocking.js'
import { createProject } from './project.js'

const jsonAt = async (path) => (await fetch(`https://shop.test/v1${path}`)).json()

const answering = (schema) => ({
  responses: { 200: { description: '', content: { 'application/json': { schema } } } },
})

const quote = (text) =>
  JSON.stringify(text).replaceAll('\u2028', '\\u2028').replaceAll('\u2029', '\\u2029')

const refTo = (name) => ({
  $ref: `#/components/schemas/${encodeURIComponent(name.replaceAll('~', '~0').replaceAll('/', '~1'))}`,
})

const documentOf = (paths, schemas) =>
  JSON.stringify({
    openapi: '3.1.0',
    servers: [{ url: 'https://shop.test/v1' }],
    paths,
    components: { schemas },
  })

test('a wrong operation, status, body or parameter does not compile', (t) => {
  const project = createProject(t)
  project.generate()
  // `v1` has to go on compiling against every later release.
  project.write('uses-v1.ts', project.read('uses.ts').replace('./mocks/', './v1/'))
  project.assertCompiles('uses.ts', 'uses-v1.ts')
})

for (const [folder, title] of [
  ['mocks', 'the module'],
  ['v1', 'a module in format 1'],
]) {
  test(`${title} answers in Node, with no document beside it`, async (t) => {
    const project = createProject(t)
    project.generate()
    for (const name of ['shop.yaml', 'schemas.yaml']) rmSync(join(project.folder, name))
    const api = await (await project.load(`${folder}/index.ts`)).createMocks()
    const server = startMocking(t, api.handlers)
    assert.deepEqual(await jsonAt('/pets/1'), { id: 1, name: 'Rex', state: 'sold' })
    server.use(
      api.mock('getPet', ({ params }) => ({ status: 404, body: { title: params['pet-id'] } })),
    )
    assert.deepEqual(await jsonAt('/pets/7'), { title: '7' })
    server.use(api.mock('getPhoto', { body: 'met' }, { query: { page: 2, tone: ['warm'] } }))
    const photoAt = async (query) =>
      (await fetch(`https://shop.test/v1/photos/small?${query}`)).text()
    assert.equal(await photoAt('page=2&tone=warm'), 'met')
    assert.notEqual(await photoAt('page=3&tone=warm'), 'met')
    server.verify()
  })
}

test('the module answers in a browser bundle', async (t) => {
  const project = createProject(t)
  project.generate()
  project.write(
    'app.ts',
    `import { setupWorker } from 'standin/browser'
    import { createMocks } from './mocks/index.ts'
    const api = await createMocks()
    await setupWorker(api.mock('getPet', 'rex')).start({ onUnhandledRequest: 'error' })
    export const pet = await (await fetch('https://shop.test/v1/pets/1')).json()`,
  )
  const options = { platform: 'browser', target: 'es2022', config: false, logLevel: 'error' }
  await build({
    ...options,
    cwd: project.folder,
    entry: 'app.ts',
    outputOptions: { codeSplitting: false },
  })
  const site = await untilEnd(
    t,
    startSite({ '/app.js': () => script(project.read('dist/app.js')) }),
  )
  const browser = await untilEnd(t, launchChromium())
  const page = await browser.newPage()
  await page.goto(site.origin)
  const pet = await page.evaluate(async () => (await import('/app.js')).pet)
  assert.deepEqual(pet, { id: 1, name: 'Rex', state: 'sold' })
})

test("the document's text stays text, wherever it is", async (t) => {
  const run = 'globalThis.escaped = 1'
  const texts = [
    `*/ ${run} /*`,
    `*\0/ ${run} /*`,
    `'; ${run}; '`,
    `\\'"; ${run}; "\\`,
    `\`\${${run}}\``,
    ...['\n', '\r', '\u2028', '\u2029'].map((end) => `a${end}${run}`),
    '@ts-expect-error',
    'a\n@internal',
    '$& \u202e',
    ...'__proto__ constructor toString class string default 1e3 - 名 🦊'.split(' '),
    ...'Operations Promise Object Blob DOCUMENT OperationsSchema Record Array Mocks Omit RegExp standin'.split(
      ' ',
    ),
    ...'pet Pet pet-input PetInput Pet_2'.split(' '),
  ]
  const schemaFor = (text) => ({
    type: 'object',
    description: text,
    properties: { [text]: { enum: [text], description: text }, id: { readOnly: true } },
  })
  const pathFor = (text, position) => ({
    [`/${position}`]: {
      get: {
        ...answering(refTo(text)),
        operationId: text,
        summary: text,
        requestBody: { content: { 'application/json': { schema: refTo(text) } } },
      },
    },
  })
  const project = createProject(t)
  project.write(
    'odd.json',
    documentOf(
      Object.assign({}, ...texts.map(pathFor)),
      Object.fromEntries(texts.map((text) => [text, schemaFor(text)])),
    ),
  )
  project.generate('odd.json')
  const uses = texts.map(quote).map(
    (text) => `api.mock(${text}, { body: { [${text}]: ${text} } })
      api.mock(${text}, { body: {} })
      // @ts-expect-error
      api.mock(${text}, { body: { [${text}]: 1 } })`,
  )
  const start = "import { createMocks } from './mocks/index.js'\nconst api = await createMocks()"
  project.write('odd.ts', [start, ...uses].join('\n'))
  project.assertCompiles('odd.ts')
  assert.doesNotMatch(project.read('mocks/index.ts'), /[\0\r\u2028\u2029\u202e]/)
  assert.equal(project.read('out/mocks/index.d.ts').match(/defaultStatus:/g).length, texts.length)

  const api = await (await project.load('mocks/index.ts')).createMocks()
  assert.equal(globalThis.escaped, undefined)
  for (const text of texts) {
    api.mock(text, { body: { [text]: text } })
    assert.throws(() => api.mock(text, { body: { [text]: 'other' } }), /breaks the contract/)
  }
})

test('any tangle of schemas gives types that compile', (t) => {
  let seed = 1
  const pick = (items) => items[(seed = (seed * 48271) % 2147483647) % items.length]
  const schemaOf = (names, depth) => {
    const inner = () => schemaOf(names, depth - 1)
    const leaves = [
      () => refTo(pick(names)),
      () => refTo(pick(names)),
      () => pick([true, false, {}, { enum: [-1, 'a', null] }, { const: { a: 1 } }]),
      () => ({ type: pick(['object', 'array', ['string', 'null']]), format: 'binary' }),
    ]
    const branches = [
      () => ({
        [pick(['allOf', 'oneOf', 'anyOf'])]: [inner(), inner()],
        nullable: pick([true, false]),
      }),
      () => ({ oneOf: [inner(), inner()], discriminator: { propertyName: 'a' } }),
      () => ({
        properties: { a: inner() },
        required: [pick(['a', 'b'])],
        additionalProperties: inner(),
      }),
      () => ({ additionalProperties: inner(), readOnly: pick([true, false]) }),
      () => ({ prefixItems: [inner(), inner()], items: inner(), minItems: pick([0, 1]) }),
      () => ({ items: inner() }),
    ]
    return pick(depth === 0 ? leaves : [...leaves, ...branches, ...branches])()
  }
  const [paths, schemas] = [{}, {}]
  for (let family = 0; family < 100; family++) {
    const names = ['A', 'B', 'C'].map((letter) => letter + family)
    for (const name of names) {
      schemas[name] = schemaOf(names, 2)
      paths[`/${name}`] = { get: answering(refTo(name)) }
    }
  }
  const project = createProject(t)
  project.write('tangle.json', documentOf(paths, schemas))
  project.generate('tangle.json')
  project.assertCompiles('mocks/index.ts')
})
