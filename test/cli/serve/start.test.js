import assert from 'node:assert/strict'
import { readFileSync } from 'node:fs'
import { describe, it } from 'node:test'
import { untilEnd } from '../../support/mocking.js'
import { startRealServer } from '../../support/real-server.js'
import { itServesModules } from '../../support/serve-modules.js'
import { curl, handlersFile, launch, serve } from '../../support/serve.js'

const files = { 'handlers.js': handlersFile(`http.get('/', () => new Response('ok'))`) }

const PETS = `
openapi: 3.0.3
info: { title: Pets, version: '1' }
servers: [{ url: 'https://api.test/v1' }]
paths:
  /pets:
    get:
      responses:
        200:
          description: All
          content: { application/json: { schema: { type: array, items: { $ref: pet.yaml } } } }
    post:
      requestBody: { content: &pet { application/json: { schema: { $ref: pet.yaml } } } }
      responses: { 201: { description: Created, content: *pet } }
  /pets/{id}:
    get:
      parameters: [{ name: id, in: path, required: true, schema: { type: integer } }]
      responses: { 200: { description: One, content: *pet } }`

describe('sources', { concurrency: 2 }, () => {
  itServesModules(process.execPath)

  it('an OpenAPI document that asks for credentials, and has its own errors', async (t) => {
    const server = await serve(t, ['api.yaml', '--security', '--documented-errors'], {
      'api.yaml': `${PETS.replace('{ 201:', '{ 422: { content: { text/plain: { example: Wrong } } }, 201:')}
security: [{ token: [] }]
components: { securitySchemes: { token: { type: http, scheme: bearer } } }`,
      'pet.yaml': 'type: object\nrequired: [name]',
    })
    const send = (method, path, headers) =>
      fetch(server.origin + path, {
        method,
        headers: { 'content-type': 'application/json', ...headers },
        body: '{}',
      })
    assert.equal((await send('POST', '/v1/pets')).status, 401)
    const refused = await send('POST', '/v1/pets', { authorization: 'Bearer a' })
    assert.deepEqual([refused.status, await refused.text()], [422, 'Wrong'])
    const wrong = await send('PUT', '/v1/pets')
    assert.deepEqual([wrong.status, wrong.headers.get('allow')], [405, 'GET, HEAD, POST'])
    assert.equal((await send('PUT', '/v1/toys')).status, 404)
  })

  it("a CommonJS file, in msw 1's syntax where msw 1 is installed", async (t) => {
    const server = await serve(t, ['handlers.js'], {
      'node_modules/msw/package.json': '{ "name": "msw", "version": "1.3.5" }',
      'handlers.js': `const { rest } = require('msw')
        module.exports = { handlers: [rest.get('https://api.test/a', (req, res, ctx) => res(ctx.text('old')))] }`,
    })
    assert.equal(await server.text('/a'), 'old')
  })

  it('a router', async (t) => {
    const server = await serve(t, ['router.ts'], {
      'router.ts': `import { createRouter } from 'standin/router'
        export default createRouter('https://api.test/v1').get('/a/:id', (req, res) => res.json(req.params))`,
    })
    assert.equal(await server.text('/v1/a/7'), '{"id":"7"}')
  })

  it('an OpenAPI document, which keeps state and follows its $refs', async (t) => {
    const pet = (name) =>
      `type: object\nproperties: { id: { type: integer }, name: { enum: [${name}] } }`
    const server = await serve(t, ['api.yaml', '--stateful'], {
      'api.yaml': PETS,
      'pet.yaml': pet('Rex'),
    })
    const post = (body) =>
      curl(
        '-w',
        '\n%{http_code}',
        '-H',
        'content-type: application/json',
        '-d',
        body,
        `${server.origin}/v1/pets`,
      )
    const list = async () => JSON.parse(await server.text('/v1/pets'))
    const before = await list()
    assert.match((await post('{"name":"Tom"}')).stdout, /name.*\n4\d\d$/s)
    assert.match((await post('{"name":"Rex"}')).stdout, /\n201$/)
    assert.equal((await list()).length, before.length + 1)
    server.write('pet.yaml', pet('Tom'))
    await server.line(/^Reloaded after a change to pet.yaml/)
    assert.equal((await list())[0].name, 'Tom')
  })

  it('a document at a URL, whose server is relative to that', async (t) => {
    const document = PETS.replace('https://api.test', '')
    const site = await untilEnd(
      t,
      startRealServer(
        ({ url }) => new Response(url.endsWith('api.yaml') ? document : 'const: Rex'),
      ),
    )
    const server = await serve(t, [`${site.origin}/api.yaml`])
    assert.equal(await server.text('/v1/pets/1'), '"Rex"')
  })

  it('a GraphQL schema, with a seed, until it changes', async (t) => {
    const schema = readFileSync(
      new URL('../../sources/graphql-schema/shop.graphql', import.meta.url),
    )
    const start = (...flags) => serve(t, ['shop.graphql', ...flags], { 'shop.graphql': schema })
    const [server, seeded] = await Promise.all([start(), start('--seed', '7')])
    const ask = ({ text }, query) =>
      text('/graphql', { method: 'POST', body: JSON.stringify({ query }) })
    assert.equal(await ask(server, '{ user(id: 1) { id } }'), '{"data":{"user":{"id":"1"}}}')
    assert.notEqual(await ask(server, '{ me { id } }'), await ask(seeded, '{ me { id } }'))
    server.write('shop.graphql', 'type Query { ok: Boolean }')
    await server.line(/^Reloaded/)
    assert.equal(await ask(server, '{ ok }'), '{"data":{"ok":true}}')
  })
})

describe('the address', () => {
  // Other systems have no such address unless it is set up.
  const skip = process.platform !== 'linux' && 'needs 127.0.0.2'

  it('is 127.0.0.1 unless --host names another', { skip }, async (t) => {
    const [usual, other] = await Promise.all([
      serve(t, ['handlers.js'], files),
      serve(t, ['handlers.js', '--host', '127.0.0.2'], files),
    ])
    assert.match(usual.origin, /^http:\/\/127\.0\.0\.1:/)
    assert.match(other.origin, /^http:\/\/127\.0\.0\.2:/)
    assert.deepEqual(await curl(other.origin), { code: 0, stdout: 'ok' })
  })

  it('that is in use gets one line', async (t) => {
    const { port } = await untilEnd(
      t,
      startRealServer(() => new Response()),
    )
    const server = launch(t, ['handlers.js', '--port', String(port)], files)
    assert.deepEqual(
      [await server.ended, server.stdout, server.stderr],
      [
        1,
        [],
        [
          `standin: Port ${port} is in use. Choose another with --port, or any free one with --port 0.`,
        ],
      ],
    )
  })
})

describe('a mistake gets one line', { concurrency: 2 }, () => {
  for (const [args, message, given = files] of [
    ['', /Name the file to serve/],
    ['nothing.ts', /nothing.ts: There is no such file/],
    ['handlers.js --port 70000', /--port takes a number from 0 to 65535/],
    ['handlers.js --proxy api.test', /--proxy takes an origin that starts with http/],
    ['handlers.js --proxy http://a:b@api.test/v1', /no path or credentials: http:\/\/api.test\.$/],
    ['handlers.js --allow-hosts http://a.test', /--allow-hosts takes names with no scheme/],
    ['handlers.js --record a.har', /Add --proxy/],
    ['handlers.js --seed 1', /--seed is for an OpenAPI document or a GraphQL schema/],
    ['a.js', /a.js exports no handlers/, { 'a.js': 'export const mocks = 1' }],
    ['a.js', /takes handlers, but got 1/, { 'a.js': 'export default [1]' }],
    ['a.js', /SyntaxError: a.js:2:3: Unexpected token/, { 'a.js': 'export default [\n  )' }],
    ['handlers.js --stateful', /--stateful is for an OpenAPI document/],
    ['handlers.js --security', /--security is for an OpenAPI document/],
    ['a.yaml', /a.yaml.*openapi/i, { 'a.yaml': 'name: Something else' }],
    ['a.gql', /a.gql:1:17: There is no type "A"/, { 'a.gql': 'type Query { a: A }' }],
  ]) {
    it(`${args}: ${message}`, async (t) => {
      const server = launch(t, ['--port', '0', ...args.split(' ').filter(Boolean)], given)
      assert.deepEqual([await server.ended, server.stdout, server.stderr.slice(1)], [1, [], []])
      assert.match(server.stderr[0], message)
    })
  }
})
