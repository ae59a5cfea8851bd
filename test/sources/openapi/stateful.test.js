import assert from 'node:assert/strict'
import { test } from 'node:test'
import { fromOpenApi } from '../../support/openapi.js'
import { bodyOf, call, content, documentOf, giving, serve, SHELTER } from './support.js'

const stateful = { stateful: true }
const withRex = {
  stateful: { data: { '/pets': [{ id: 5, name: 'Rex', kind: 'dog', tags: ['a', 'b'] }] } },
}
const names = async () => (await bodyOf('GET /pets')).data.map(({ name }) => name)
const statusOf = async (line, init) => (await call(line, init)).status
const patch = (type, body) =>
  call('PATCH /pets/5', { body, headers: { 'content-type': `application/${type}+json` } })

test('a created item is in the list, and a deleted one is gone', async (t) => {
  const { server } = await serve(t, SHELTER, stateful)
  const before = await bodyOf('GET /pets')
  assert.equal(before.data.length, 3)
  for (const pet of before.data) assert.deepEqual(await bodyOf(`GET /pets/${pet.id}`), pet)

  const {
    status,
    headers,
    body: pet,
  } = await call('POST /pets', { body: { id: 1, name: 'Rex', pin: '1234' } })
  const id = Math.max(...before.data.map((it) => it.id)) + 1
  assert.deepEqual([status, headers.get('location')], [201, `https://api.test/pets/${id}`])
  assert.deepEqual(pet, { id, name: 'Rex', kind: 'cat', createdAt: pet.createdAt })
  assert.deepEqual(await bodyOf(`GET /pets/${id}`), pet)
  assert.deepEqual(await bodyOf('GET /pets'), {
    data: [...before.data, pet],
    total: 4,
    has_more: false,
    next_cursor: null,
  })

  assert.equal(await statusOf(`DELETE /pets/${id}`), 204)
  const gone = await call(`GET /pets/${id}`)
  assert.deepEqual([gone.status, gone.body], [404, { message: 'Adopted' }])
  assert.equal((await bodyOf(`DELETE /pets/${id}`)).detail, `/pets has no item ${id}.`)
  assert.deepEqual(await bodyOf('GET /pets'), before)
  assert.equal((await bodyOf('POST /pets', { body: { name: 'Tom' } })).id, id + 1)
  server.verify()
})

test('PUT replaces what the client owns, and PATCH changes what it names', async (t) => {
  await serve(t, SHELTER, withRex)
  const { createdAt, born, ...rex } = await bodyOf('GET /pets/5')
  assert.deepEqual((await patch('merge-patch', { name: 'Max', born: null, id: 6 })).body, {
    ...rex,
    name: 'Max',
    createdAt,
  })
  const steps = [
    { op: 'test', path: '/name', value: 'Max' },
    { op: 'add', path: '/tags/1', value: 'x' },
    { op: 'move', from: '/tags/0', path: '/tags/-' },
    { op: 'remove', path: '/tags/1' },
    { op: 'copy', from: '/tags/0', path: '/name' },
    { op: 'add', path: '/born', value: born },
  ]
  assert.deepEqual((await patch('json-patch', steps)).body, {
    ...rex,
    name: 'x',
    tags: ['x', 'a'],
    born,
    createdAt,
  })
  assert.equal((await patch('json-patch', steps)).status, 409)
  await call('PUT /pets/5', { body: { name: 'New' } })
  assert.deepEqual(await bodyOf('GET /pets/5'), { id: 5, name: 'New', kind: 'cat', createdAt })
  assert.equal(await statusOf('PUT /pets/6', { body: { name: 'New' } }), 404)
})

test('each parent has a collection of its own, which goes with it', async (t) => {
  await serve(t, SHELTER, withRex)
  const visit = await bodyOf('POST /pets/5/visits', { body: { note: 'Teeth' } })
  assert.match(visit.id, /^[\da-f-]{36}$/)
  assert.deepEqual((await bodyOf('GET /pets/5/visits')).at(-1), visit)
  assert.equal(visit.petId, 5)
  assert.deepEqual(
    (await bodyOf('GET /pets/6/visits')).map(({ petId }) => petId),
    [6, 6, 6],
  )
  await call('DELETE /pets/5')
  assert.equal(await statusOf('GET /pets/5/visits'), 404)
})

test('reset() goes back to the start, and a boundary keeps its changes to itself', async (t) => {
  const { server } = await serve(t, SHELTER, withRex)
  await call('POST /pets', { body: { name: 'Outer' } })
  await server.boundary(async () => {
    await call('DELETE /pets/5')
    assert.deepEqual(await names(), ['Outer'])
  })()
  assert.deepEqual(await names(), ['Rex', 'Outer'])
  server.reset()
  assert.deepEqual(await names(), ['Rex'])
})

test('a refused request, a chosen status and a mock change nothing', async (t) => {
  const { api, server } = await serve(t, SHELTER, withRex)
  await call('POST /pets', { body: { name: '' } })
  await call('DELETE /pets/5', { headers: { prefer: 'code=204' } })
  server.use(api.mock('createPet', 201))
  await call('POST /pets', { body: { name: 'Mocked' } })
  assert.deepEqual(await names(), ['Rex'])
})

test('requests at the same time get different ids', async (t) => {
  await serve(t, SHELTER, withRex)
  const pets = await Promise.all(
    ['a', 'b', 'c'].map((name) => bodyOf('POST /pets', { body: { name } })),
  )
  assert.deepEqual(pets.map(({ id }) => id).sort(), [6, 7, 8])
})

test('items in envelopes, with a name for an id, and a list that shows less', async (t) => {
  const string = { type: 'string' }
  const object = (properties) => ({ type: 'object', properties })
  const user = object({ user: object({ login: string, bio: string }) })
  const list = object({
    _embedded: object({ users: { type: 'array', items: object({ login: string }) } }),
  })
  const paths = {
    '/users.json': { get: giving(list), post: giving(user, { requestBody: content(user) }) },
    '/users/{login}.json': { get: giving(user) },
  }
  await serve(t, documentOf(paths), { stateful: { data: { '/users': [] } } })
  const body = { user: { login: '__proto__', bio: 'Hello' } }
  assert.deepEqual(await bodyOf('POST /users.json', { body }), body)
  assert.deepEqual(await bodyOf('GET /users/__proto__.json'), body)
  assert.deepEqual(await bodyOf('GET /users.json'), {
    _embedded: { users: [{ login: '__proto__' }] },
  })
  assert.equal(await statusOf('POST /users.json', { body }), 409)
})

test('an item that travels in a list, with an id that is named after it', async (t) => {
  const item = {
    type: 'object',
    properties: { InvoiceID: { type: 'integer' }, total: { type: 'integer' } },
  }
  const list = { type: 'array', items: item }
  const batch = { type: 'object', properties: { warning: { const: 'none' }, Invoices: list } }
  const paths = {
    '/Invoices': { post: giving(batch, { requestBody: content(batch) }) },
    '/Invoices/{key}': { get: giving(batch), put: giving(list, { requestBody: content(item) }) },
  }
  await serve(t, documentOf(paths), stateful)
  const created = { warning: 'none', Invoices: [{ InvoiceID: 4, total: 9 }] }
  assert.deepEqual(await bodyOf('POST /Invoices', { body: { Invoices: [{ total: 9 }] } }), created)
  assert.deepEqual(await bodyOf('GET /Invoices/4'), created)
  assert.deepEqual(await bodyOf('PUT /Invoices/4', { body: { total: 1 } }), [
    { InvoiceID: 4, total: 1 },
  ])
})

test('with no list and no way to create, any item is there until it is deleted', async (t) => {
  const get = giving({ type: 'object', properties: { id: { type: 'string' } } })
  await serve(
    t,
    documentOf({ '/jobs/{id}': { get, delete: { responses: { 204: {} } } } }),
    stateful,
  )
  assert.deepEqual(await bodyOf('GET /jobs/a'), { id: 'a' })
  await call('DELETE /jobs/a')
  assert.deepEqual([await statusOf('GET /jobs/a'), await statusOf('GET /jobs/b')], [404, 200])
})

test('data for no collection, or that breaks the contract, is an error', async () => {
  const load = (data) => fromOpenApi(SHELTER, { stateful: { data } })
  await assert.rejects(load({ '/pet': [] }), /"\/pet", which is no collection.*"\/pets"/)
  await assert.rejects(
    load({ '/pets': [{ kind: 'fish' }] }),
    /Item 0 of "\/pets".*"kind" must be one of/s,
  )
  await assert.rejects(load({ '/pets': [{ id: 1 }, { id: 1 }] }), /Item 1 of "\/pets".*same id/s)
})

test('a given item keeps its id, though one before it has none', async (t) => {
  const data = { '/pets': [{ name: 'Tom' }, { id: 1, name: 'Rex' }] }
  await serve(t, SHELTER, { stateful: { data } })
  assert.equal((await bodyOf('GET /pets/1')).name, 'Rex')
  assert.deepEqual(await names(), ['Tom', 'Rex'])
})

test('actions whose names have a dot are no collection', async (t) => {
  const chat = { type: 'object', properties: { id: { type: 'integer' } } }
  const paths = {
    '/chats.list': { get: giving({ type: 'array', items: chat }) },
    '/chats.archive': { post: giving(chat) },
  }
  await serve(t, documentOf(paths), stateful)
  const before = await bodyOf('GET /chats.list')
  await call('POST /chats.archive')
  assert.deepEqual(await bodyOf('GET /chats.list'), before)
})

/** Five tasks, of which the even ones are done. */
function serveTasks(t, query) {
  const [text, integer] = [{ type: 'string' }, { type: 'integer' }]
  const task = { type: 'object', properties: { id: integer, status: { enum: ['open', 'done'] } } }
  const properties = {
    results: { type: 'array', items: task },
    total: integer,
    page: integer,
    total_pages: integer,
    next: text,
    previous: text,
  }
  const parameters = Object.entries(query).map(([name, schema]) => ({ name, in: 'query', schema }))
  const paths = {
    '/tasks': { get: giving({ type: 'object', properties }, { parameters }), post: giving(task) },
  }
  const tasks = [1, 2, 3, 4, 5].map((id) => ({ id, status: id % 2 ? 'open' : 'done' }))
  return serve(t, documentOf(paths), { stateful: { data: { '/tasks': tasks } } })
}
const taskIds = async (query) => (await bodyOf(`GET /tasks?${query}`)).results.map(({ id }) => id)

test('a list is paged by number, and its links lead to an end', async (t) => {
  await serveTasks(t, { page: { type: 'integer' }, per_page: { type: 'integer', default: 2 } })
  const { results, ...envelope } = await bodyOf('GET /tasks?page=2')
  assert.deepEqual(
    results.map(({ id }) => id),
    [3, 4],
  )
  assert.deepEqual(envelope, {
    total: 5,
    page: 2,
    total_pages: 3,
    next: 'https://api.test/tasks?page=3',
    previous: 'https://api.test/tasks?page=1',
  })
  assert.equal((await bodyOf(`GET ${envelope.next}`)).next, undefined)
  assert.deepEqual(await taskIds('page=2&per_page=4'), [5])
  assert.deepEqual(await taskIds('page=9'), [])
})

test('pages count from 0 where the document says so', async (t) => {
  await serveTasks(t, { page: { type: 'integer', minimum: 0 }, size: { type: 'integer' } })
  assert.deepEqual(await taskIds('page=1&size=2'), [3, 4])
})

test('a list is filtered by the properties that its query names, and then cut', async (t) => {
  const integer = { type: 'integer' }
  const id = { type: 'array', items: integer }
  await serveTasks(t, { limit: integer, offset: integer, status: { type: 'string' }, id })
  assert.deepEqual(await taskIds('status=open&offset=1&limit=1'), [3])
  assert.deepEqual(await taskIds('id=2&id=3&id=4&status=done'), [2, 4])
  assert.deepEqual(await taskIds('status=all&page=2'), [1, 2, 3, 4, 5])
  const { total, next } = await bodyOf('GET /tasks?status=open&limit=2')
  assert.deepEqual([total, next], [3, 'https://api.test/tasks?status=open&limit=2&offset=2'])
})

test('a list follows its cursors to an end, while items come and go', async (t) => {
  await serveTasks(t, { limit: { type: 'integer', default: 2 }, cursor: { type: 'string' } })
  const { next } = await bodyOf('GET /tasks')
  assert.equal(next, 'https://api.test/tasks?cursor=2')
  await call('POST /tasks')
  const second = await bodyOf(`GET ${next}`)
  const third = await bodyOf(`GET ${second.next}`)
  assert.deepEqual(
    [...second.results, ...third.results].map(({ id }) => id),
    [3, 4, 5, 6],
  )
  assert.equal(third.next, undefined)
  assert.deepEqual(await taskIds('cursor=foreign'), [1, 2])
})

test('an id is a cursor in both directions, even one that a filter hides', async (t) => {
  const [integer, string] = [{ type: 'integer' }, { type: 'string' }]
  await serveTasks(t, {
    limit: integer,
    starting_after: string,
    ending_before: string,
    status: string,
  })
  assert.deepEqual(await taskIds('starting_after=2&status=open'), [3, 5])
  assert.deepEqual(await taskIds('ending_before=4&limit=2'), [2, 3])
  assert.deepEqual(await taskIds('starting_after=5'), [])
})

test('a list is sorted, in the ways that APIs spell it, before it is cut', async (t) => {
  const string = { type: 'string' }
  await serveTasks(t, { sort: string, order: string, limit: { type: 'integer' }, after: string })
  for (const sort of ['-id', 'id:desc', 'id+DESC', 'ID_DESC', 'id,desc', 'id&order=desc']) {
    assert.deepEqual(await taskIds(`sort=${sort}`), [5, 4, 3, 2, 1], sort)
  }
  assert.deepEqual(await taskIds('order=desc&limit=2&after=4'), [3, 2])
  assert.deepEqual(await taskIds('sort=status,-id'), [4, 2, 5, 3, 1])
  assert.deepEqual(await taskIds('sort=relevance&order=desc'), [1, 2, 3, 4, 5])
})
