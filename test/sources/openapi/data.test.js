import assert from 'node:assert/strict'
import { test } from 'node:test'
import { fromOpenApi } from '../../support/openapi.js'
import { bodyOf, call, content, documentOf, giving, ref, serve, SHELTER } from './support.js'

const object = (properties, more) => ({ type: 'object', properties, ...more })
const exampleOf = async (schema, schemas, { version, ...options } = {}) =>
  (
    await fromOpenApi(documentOf({ '/': { get: giving(schema) } }, schemas, version), options)
  ).example('GET /')

test('data is the same for the same seed and request, and differs otherwise', async (t) => {
  const { api, server } = await serve(t, SHELTER)
  const first = await bodyOf('GET /pets?limit=5&a=1')
  assert.deepEqual(await bodyOf('GET /pets?a=1&limit=5'), first)
  assert.notDeepEqual(await bodyOf('GET /pets/1/visits'), await bodyOf('GET /pets/2/visits'))
  assert.deepEqual(await bodyOf('GET /pets'), api.example('listPets'))

  server.resetHandlers(...(await fromOpenApi(SHELTER)).handlers)
  assert.deepEqual(await bodyOf('GET /pets?limit=5&a=1'), first)
  server.resetHandlers(...(await fromOpenApi(SHELTER, { seed: 'other' })).handlers)
  assert.notDeepEqual(await bodyOf('GET /pets?limit=5&a=1'), first)
})

test('values suit their formats and names, and a new property changes no other', async () => {
  const string = { type: 'string' }
  const fields = {
    id: { ...string, format: 'uuid' },
    email: string,
    created_at: string,
    avatarUrl: string,
  }
  const user = await exampleOf(object(fields))
  assert.match(user.id, /^[\da-f-]{36}$/)
  assert.match(user.email, /^[a-z.]+@example\.test$/)
  assert.match(user.created_at, /^202\d-.+Z$/)
  assert.match(user.avatarUrl, /^https:/)
  assert.deepEqual(await exampleOf(object({ first: { const: 1 }, ...fields })), {
    first: 1,
    ...user,
  })
})

test('a generated item takes what fits from the path and the body, but no secret', async (t) => {
  await serve(t, SHELTER)
  assert.equal((await bodyOf('GET /pets/7')).id, 7)
  const pet = await bodyOf('POST /pets', { body: { name: 'Rex', pin: '1234', unknown: 1 } })
  assert.deepEqual(
    [pet.name, pet.pin, pet.unknown, typeof pet.id],
    ['Rex', undefined, undefined, 'number'],
  )
})

test('the first example that fits is used, and one that does not is passed over', async (t) => {
  const schema = object({ n: { type: 'integer', example: 7 } }, { required: ['n'] })
  const offering = (more) => ({
    get: { responses: { 200: { content: { 'application/json': { schema, ...more } } } } },
  })
  await serve(
    t,
    documentOf({
      '/second': offering({ examples: { bad: { value: { n: 'x' } }, good: { value: { n: 2 } } } }),
      '/none': offering({ example: { n: 'x' } }),
      '/pasted': offering({ example: '{"n": 3}' }),
      '/new': offering({ examples: { a: { dataValue: { n: 4 } } } }),
    }),
  )
  const bodies = await Promise.all(
    ['second', 'none', 'pasted', 'new'].map((it) => bodyOf(`GET /${it}`)),
  )
  assert.deepEqual(bodies, [{ n: 2 }, { n: 7 }, { n: 3 }, { n: 4 }])
})

test('the items of a list have ids of their own, even with one example', async () => {
  const items = await exampleOf({
    type: 'array',
    items: object({ id: { type: 'string', example: 'u_1234' } }),
  })
  assert.equal(items[0].id, 'u_1234')
  assert.equal(new Set(items.map(({ id }) => id.match(/^u_\d{4}$/)[0])).size, 3)
})

test("a base's example does not stand for its subtype", async () => {
  const Base = object({ a: { const: 1 } }, { example: { a: 1 } })
  assert.deepEqual(
    await exampleOf({ allOf: [ref('Base'), object({ b: { const: 2 } })] }, { Base }),
    { a: 1, b: 2 },
  )
})

test('a discriminator names the variant that was generated', async () => {
  const subtype = (property) => ({ allOf: [ref('Pet'), object({ [property]: { const: true } })] })
  const base = object({ type: { type: 'string' } }, { required: ['type'] })
  const discriminator = { propertyName: 'type', mapping: { cat: '#/components/schemas/Cat' } }
  const subtypes = { Cat: subtype('purrs'), Dog: subtype('barks') }
  const seen = new Set()
  for (let seed = 0; seed < 8; seed++) {
    const schemas = { Pet: { ...base, discriminator }, ...subtypes }
    seen.add(JSON.stringify(await exampleOf(ref('Pet'), schemas, { seed })))
    assert.deepEqual(await exampleOf(ref('Dog'), schemas, { seed }), { type: 'Dog', barks: true })
    const listed = { anyOf: [ref('Cat'), ref('Dog')], discriminator }
    seen.add(JSON.stringify(await exampleOf(listed, { Pet: base, ...subtypes }, { seed })))
  }
  assert.deepEqual([...seen].sort(), ['{"type":"Dog","barks":true}', '{"type":"cat","purrs":true}'])
})

test('a cycle ends, where it is optional and where a way out must be found', async () => {
  const Node = object({ name: { const: 'n' }, parent: ref('Node') })
  assert.deepEqual(await exampleOf(ref('Node'), { Node }), { name: 'n', parent: { name: 'n' } })

  const binary = (op) =>
    object(
      { op: { const: op }, left: ref('Term'), right: ref('Term') },
      { required: ['op', 'left', 'right'] },
    )
  const Term = {
    oneOf: [...Array.from({ length: 20 }, (_, op) => binary(op)), { type: 'integer' }],
  }
  const isTerm = (it) => Number.isInteger(it) || (isTerm(it.left) && isTerm(it.right))
  assert.ok(isTerm(await exampleOf(ref('Term'), { Term })))
})

test("OpenAPI 3.0's nullable and exclusive bounds", async () => {
  const schema = object({
    between: {
      type: 'integer',
      minimum: 1,
      exclusiveMinimum: true,
      maximum: 3,
      exclusiveMaximum: true,
    },
    onlyNull: { type: 'string', nullable: true, enum: [null] },
    usually: { type: 'string', nullable: true, enum: [null, 'a'] },
  })
  assert.deepEqual(await exampleOf(schema, {}, { version: '3.0.3' }), {
    between: 2,
    onlyNull: null,
    usually: 'a',
  })
})

test('a schema that no value fits is warned of once, with its place', async (t) => {
  const impossible = { type: 'integer', minimum: 2, maximum: 1 }
  const schema = object({ a: impossible, b: impossible, c: { const: 1 } }, { required: ['a'] })
  const { warnings } = await serve(t, documentOf({ '/': { get: giving(schema) } }))
  await call('GET /')
  assert.deepEqual(Object.keys(await bodyOf('GET /')), ['a', 'c'])
  assert.equal(warnings.callCount(), 1)
  assert.match(warnings.calls[0].arguments[0], /#\/paths\/~1\/get\/.*No value was found.*"a"/)
})

test('example() merges overrides, checks them, and shares nothing', async () => {
  const { example } = await fromOpenApi(SHELTER)
  const cat = { id: 1, name: 'Misha', kind: 'cat', born: '2021-03-04' }
  example('getFeatured').name = 'Changed'
  assert.deepEqual(example('getFeatured'), cat)
  assert.deepEqual(example('getFeatured', { name: 'Tom', born: undefined }), {
    id: 1,
    name: 'Tom',
    kind: 'cat',
  })
  assert.equal(example('getFeatured', {}, { example: 'dog' }).id, 2)
  assert.deepEqual(example('getPet', undefined, { status: 404 }), { message: 'Adopted' })
  assert.equal(example('deletePet'), undefined)
  assert.throws(() => example('getPet', { kind: 'fish' }), {
    code: 'ERR_STANDIN_CONTRACT',
    message: /"kind" must be one of "cat", "dog"/,
  })
  assert.throws(() => example('getPett'), /Did you mean "getPet"/)
})

test('generate() is awaited, told what it needs, and asked once for a request', async (t) => {
  const generate = t.mock.fn(async ({ sample, operationId }) =>
    operationId === 'getPet' ? { ...sample, name: 'From the hook' } : undefined,
  )
  const { server } = await serve(t, SHELTER, { generate })
  const pets = await Promise.all([bodyOf('GET /pets/1'), bodyOf('GET /pets/1')])
  server.reset()
  assert.deepEqual([pets[0].name, await bodyOf('GET /pets/1')], ['From the hook', pets[1]])
  assert.equal(generate.mock.callCount(), 1)

  assert.equal((await bodyOf('GET /pets')).data.length, 3)
  const [[one], [list]] = generate.mock.calls.map((it) => it.arguments)
  assert.deepEqual(
    [one.status, one.mediaType, one.params],
    [200, 'application/json', { petId: '1' }],
  )
  assert.ok(Number.isInteger(one.seed) && one.seed !== list.seed)
  assert.deepEqual(list.schema.properties.data.items, { $ref: '#/$defs/Pet' })
  assert.deepEqual(list.schema.$defs.Pet, one.schema)
  assert.deepEqual(list.schema.properties.next_cursor.type, ['string', 'null'])
})

test('output of generate() that breaks the contract is reported, replaced and not kept', async (t) => {
  const outputs = [{ id: 'one' }, { id: 1, name: 'Better' }]
  const { server } = await serve(t, SHELTER, { generate: () => outputs.shift() })
  assert.equal((await bodyOf('GET /pets/1')).id, 1)
  assert.throws(server.verify, /generate\(\) gave for getPet.*"id" must be an integer/s)
  assert.equal((await bodyOf('GET /pets/1')).name, 'Better')
})

test('generate() that throws is a resolver that throws', async (t) => {
  const generate = () => Promise.reject(new Error('No quota'))
  const { server } = await serve(
    t,
    documentOf({ '/': { get: { responses: { 200: content({}) } } } }),
    { generate },
  )
  assert.equal((await call('GET /')).status, 500)
  assert.throws(server.verify, /No quota/)
})

test('the properties of an object agree with each other', async () => {
  const [text, moment] = [{ type: 'string' }, { type: 'string', format: 'date-time' }]
  const User = object({
    firstName: text,
    last_name: text,
    name: text,
    email: { ...text, format: 'email' },
    birthDate: { ...text, format: 'date' },
    createdAt: moment,
    updatedAt: moment,
    expires_at: { type: 'integer' },
    bio: { ...text, minLength: 200 },
    address: object({ state: text, country: { ...text, maxLength: 2 } }),
  })
  const users = await exampleOf({ type: 'array', minItems: 20, items: ref('User') }, { User })
  assert.ok(new Set(users.map(({ email }) => email)).size > 10)
  for (const user of users) {
    assert.equal(user.name, `${user.firstName} ${user.last_name}`)
    assert.equal(user.email, `${user.firstName}.${user.last_name}@example.test`.toLowerCase())
    assert.ok(user.birthDate < '2001' && user.createdAt < user.updatedAt)
    assert.ok(user.expires_at * 1000 >= Date.UTC(2036, 0))
    assert.match(user.bio, /^(The [a-z ]+\. ?)+$/)
    assert.match(user.address.state + user.address.country, /^[A-Z]{4}$/)
  }
})

test('a generated body agrees with its status, and a list is the only page', async (t) => {
  const [text, integer, boolean] = ['string', 'integer', 'boolean'].map((type) => ({ type }))
  const list = object({
    success: boolean,
    error: text,
    items: { type: 'array', items: object({ id: integer }) },
    meta: object({ page: integer, totalPages: integer, total: integer, hasMore: boolean }),
    nextCursor: text,
  })
  const failure = object({
    ok: boolean,
    status: integer,
    error: object({ message: text, code: { ...text, example: 'gone' } }),
  })
  const responses = { 200: content(list), 404: content(failure) }
  const { api } = await serve(t, documentOf({ '/things': { get: { responses } } }))
  const { items, ...rest } = await bodyOf('GET /things')
  assert.deepEqual(rest, {
    success: true,
    meta: { page: 1, totalPages: 1, total: items.length, hasMore: false },
  })
  assert.deepEqual(api.example('GET /things', undefined, { status: 404 }), {
    ok: false,
    status: 404,
    error: { message: 'Not Found', code: 'gone' },
  })
})

test('a long list of unique items gets more values than are realistic', async () => {
  for (const items of [{ type: 'integer' }, { type: 'string' }, { format: 'email' }]) {
    const list = await exampleOf({ type: 'array', minItems: 3000, uniqueItems: true, items })
    assert.equal(new Set(list).size, 3000)
  }
})

test('a type in the spelling of some language is read as it is meant', async () => {
  const value = await exampleOf(
    object({ a: { type: 'int' }, b: { type: 'Number' }, c: { type: 'bool' } }),
  )
  assert.deepEqual(
    Object.values(value).map((it) => typeof it),
    ['number', 'number', 'boolean'],
  )
})

test('an item is not deleted or archived, where its schema lets it say so', async () => {
  const items = object({
    deleted_at: { type: ['string', 'null'] },
    isArchived: { type: 'boolean' },
  })
  const list = await exampleOf({ type: 'array', minItems: 9, items })
  assert.deepEqual(list, Array(9).fill({ deleted_at: null, isArchived: false }))
})
