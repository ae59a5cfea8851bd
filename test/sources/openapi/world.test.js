import assert from 'node:assert/strict'
import { describe, test } from 'node:test'
import { fromOpenApi } from '../../support/openapi.js'
import { bodyOf, call, content, documentOf, giving, ref, serve, SHELTER } from './support.js'

const [string, integer, boolean] = ['string', 'integer', 'boolean'].map((type) => ({ type }))
const object = (properties, more) => ({ type: 'object', properties, ...more })
const listOf = (items) => ({ type: 'array', items })
const showing = (schema, example, more) => ({
  responses: { 200: { content: { 'application/json': { schema, example } } } },
  ...more,
})
const withQuery = (...names) => ({ parameters: names.map((name) => ({ name, in: 'query' })) })
const stateful = { stateful: true }

const Tea = object({ id: integer, name: string })
const collectionOf = (name) => ({
  get: giving(listOf(ref(name))),
  post: giving(ref(name), { requestBody: content(ref(name)) }),
})
const itemOf = (name) => ({
  get: giving(ref(name)),
  patch: giving(ref(name), { requestBody: content(ref(name)) }),
  delete: { responses: { 204: {} } },
})
const BLOG = documentOf(
  {
    '/users': collectionOf('User'),
    '/users/{id}': itemOf('User'),
    '/users/{id}/profile': { get: giving(object({ userId: integer, user: ref('User') })) },
    '/users/{id}/posts': collectionOf('Post'),
    '/posts': collectionOf('Post'),
    '/posts/{id}': itemOf('Post'),
    '/search': { get: giving(object({ hits: listOf(ref('Post')) })) },
  },
  {
    User: object({ id: integer, name: string, pinnedPostId: integer }),
    Post: object({
      id: integer,
      title: string,
      authorId: integer,
      editor: ref('User'),
      external_user_id: { ...integer, example: 5 },
    }),
  },
)

for (const options of [{}, stateful]) {
  describe(options.stateful ? 'with stored data' : 'with nothing stored', () => {
    test('an item is the same in its list, by its id, and within other bodies', async (t) => {
      await serve(t, BLOG, options)
      const [posts, users] = [await bodyOf('GET /posts?a=1'), await bodyOf('GET /users')]
      const others = [
        (await bodyOf('GET /search')).hits,
        await bodyOf(`GET /users/${users[0].id}/posts`),
      ]
      assert.deepEqual([posts.length, ...others], [3, posts, posts])
      for (const post of posts) {
        assert.deepEqual(await bodyOf(`GET /posts/${post.id}?b=2`), post)
        assert.deepEqual(await bodyOf(`GET /users/${post.editor.id}`), post.editor)
        assert.ok(users.some(({ id }) => id === post.authorId))
        assert.ok(posts.some(({ id }) => id === post.editor.pinnedPostId))
      }
      assert.equal(posts[0].external_user_id, 5)
      const user = users[1]
      assert.deepEqual(await bodyOf(`GET /users/${user.id}/profile`), { userId: user.id, user })
      const renamed = await bodyOf(`PATCH /users/${user.id}`, { body: { name: 'Ada' } })
      assert.deepEqual(renamed, { ...user, name: 'Ada' })
    })

    test('examples keep their values, take the id that was asked for, and end their paging', async (t) => {
      const full = object({ id: integer, name: string, url: string })
      const page = object({
        teas: listOf(Tea),
        next_cursor: string,
        has_more: boolean,
        total: integer,
      })
      const teas = [{ id: 5, name: 'Mint', undeclared: true }]
      const paths = {
        '/teas': {
          get: showing(
            page,
            { teas, next_cursor: 'a', has_more: true, total: 90 },
            withQuery('cursor'),
          ),
        },
        '/teas/{id}': { get: showing(full, { id: 1, name: 'Oolong', url: '/v1/teas/1' }) },
      }
      await serve(t, documentOf(paths), options)
      assert.deepEqual(await bodyOf('GET /teas'), { teas, has_more: false, total: 1 })
      assert.deepEqual(await bodyOf('GET /teas/5'), { id: 5, name: 'Mint', url: '/v1/teas/5' })
    })

    test('an item is found by its schema, beside and around things that are like it', async (t) => {
      const task = object({ id: integer, name: string, notes: string, parent: Tea })
      const action = object({ id: integer, command: string })
      const paths = {
        '/keys': {
          get: giving(object({ warnings: listOf(object({ text: string })), found: listOf(Tea) })),
        },
        '/keys/{id}': { get: giving(object({ action, big_thing: task })) },
      }
      await serve(t, documentOf(paths), options)
      const listed = (await bodyOf('GET /keys')).found[1]
      const { id, name } = (await bodyOf(`GET /keys/${listed.id}`)).big_thing
      assert.deepEqual({ id, name }, listed)
    })

    test('an item may be known by a nested name, or by a second property', async (t) => {
      const Pod = object({ metadata: object({ name: string }), image: string })
      const paths = {
        '/pods': { get: giving(object({ items: listOf(Pod) })) },
        '/pods/{name}': { get: giving(Pod) },
        '/teas': { get: giving(listOf(Tea)) },
        '/teas/{id_or_name}': { get: giving(Tea) },
      }
      await serve(t, documentOf(paths), options)
      const [pod, tea] = [(await bodyOf('GET /pods')).items[2], (await bodyOf('GET /teas'))[2]]
      const keys = [`pods/${pod.metadata.name}`, `teas/${tea.id}`, `teas/${tea.name}`]
      const fetched = await Promise.all(keys.map((key) => bodyOf(`GET /${encodeURI(key)}`)))
      assert.deepEqual(fetched, [pod, tea, tea])
    })
  })
}

test('seeded values stay as they were released', async (t) => {
  const { api, server } = await serve(t, SHELTER)
  const names = async () => (await bodyOf('GET /pets')).data.map(({ id, name }) => `${id} ${name}`)
  assert.deepEqual(await names(), [
    '70282 Northern Island',
    '12489 Early Studio',
    '54557 Daily Garden',
  ])
  assert.deepEqual(api.example('listPets'), await bodyOf('GET /pets'))
  assert.equal((await bodyOf('GET /pets/7')).name, 'Amber Journal')
  server.resetHandlers(...(await fromOpenApi(SHELTER, stateful)).handlers)
  assert.deepEqual(await names(), [
    '98945 Silver Canvas',
    '19231 Bright Lantern',
    '14460 Steady Atlas',
  ])
})

test("a list that is no collection's has one page, and nothing after it", async (t) => {
  const page = object({ words: listOf(string), next: string })
  const paths = {
    '/words': { get: showing(page, { words: ['a'], next: '/words?page=2' }, withQuery('page')) },
    '/found': { get: giving(listOf(Tea), withQuery('offset')) },
    '/cart': {
      get: showing(object({ items: listOf(Tea), total: integer }), { items: [], total: 9 }),
    },
  }
  await serve(t, documentOf(paths))
  assert.deepEqual(await bodyOf('GET /words?page=1'), { words: ['a'] })
  assert.deepEqual(await bodyOf('GET /words?page=2'), { words: [] })
  assert.equal((await bodyOf('GET /found?offset=0')).length, 3)
  assert.deepEqual(await bodyOf('GET /found?offset=3'), [])
  assert.equal((await bodyOf('GET /cart')).total, 9)
})

test('a change to a stored item shows wherever the item does', async (t) => {
  await serve(t, BLOG, stateful)
  const [post] = await bodyOf('GET /posts')
  await call(`PATCH /users/${post.editor.id}`, { body: { name: 'Ada' } })
  assert.equal((await bodyOf(`GET /posts/${post.id}`)).editor.name, 'Ada')
  assert.equal((await bodyOf('GET /search')).hits[0].editor.name, 'Ada')
  await call(`DELETE /posts/${post.id}`)
  assert.equal((await bodyOf('GET /search')).hits.length, 2)

  const mine = `/users/${post.editor.id}/posts`
  const made = await bodyOf(`POST ${mine}`, { body: { title: 'Mine' } })
  assert.equal((await bodyOf(`GET /posts/${made.id}`)).title, 'Mine')
  await call(`DELETE /posts/${made.id}`)
  assert.equal((await bodyOf(`GET ${mine}`)).length, 2)
})

test('references lead to the items that were given, whose own stay as they are', async (t) => {
  const editor = { id: 1, name: 'Someone else' }
  const data = { '/users': [{ id: 1, name: 'Ada' }], '/posts': [{}, { authorId: 9, editor }] }
  await serve(t, BLOG, { stateful: { data } })
  const [generated, given] = await bodyOf('GET /posts')
  assert.deepEqual([generated.authorId, generated.editor.name], [1, 'Ada'])
  assert.deepEqual([given.authorId, given.editor], [9, editor])
})

test("a request's fields are stored across case and style", async (t) => {
  const note = object({ id: string, friendly_name: string, body: string })
  const form = content(
    object({ FriendlyName: string, Body: string }),
    'application/x-www-form-urlencoded',
  )
  const paths = {
    '/notes': { post: giving(note, { requestBody: form }) },
    '/notes/{id}': { get: giving(note) },
  }
  await serve(t, documentOf(paths), stateful)
  const { id } = await bodyOf('POST /notes', { body: new URLSearchParams('FriendlyName=a&Body=b') })
  assert.deepEqual(await bodyOf(`GET /notes/${id}`), { id, friendly_name: 'a', body: 'b' })
})

test('a creation sets what is read-only afterwards, from within its envelope', async (t) => {
  const disk = object({ id: integer, region: { ...string, readOnly: true }, size: integer })
  const order = object({ disk: object({ region: string, source: object({ id: integer }) }) })
  const paths = {
    '/disks': { post: giving(disk, { requestBody: content(order) }) },
    '/disks/{id}': { get: giving(disk) },
  }
  await serve(t, documentOf(paths), stateful)
  const { id } = await bodyOf('POST /disks', {
    body: { disk: { region: 'north', source: { id: 1 } } },
  })
  assert.equal((await bodyOf(`GET /disks/${id}`)).region, 'north')
})

test('a creation is of the kind that was sent, and its receipt names it', async (t) => {
  const kindOf = (kind, property) =>
    object(
      {
        id: { ...string, format: 'ipv4', example: '192.0.2.1' },
        kind: { const: kind },
        [property]: boolean,
      },
      { required: ['kind', property], additionalProperties: false },
    )
  const pet = { oneOf: [kindOf('cat', 'purrs'), kindOf('dog', 'barks')] }
  const receipt = object({ petId: string, queued: boolean, eta: integer })
  const paths = {
    '/pets': { post: giving(receipt, { requestBody: content(object({ kind: string })) }) },
    '/pets/{id}': { get: giving(pet) },
  }
  await serve(t, documentOf(paths), stateful)
  for (const kind of ['cat', 'dog', 'dog', 'cat']) {
    const { petId } = await bodyOf('POST /pets', { body: { kind } })
    const read = await bodyOf(`GET /pets/${petId}`)
    assert.deepEqual([read.id, read.kind], [petId, kind])
  }
})

test('a success looks like one, at any depth and for any seed', async (t) => {
  const money = object({ amount: integer, currency: string })
  const choice = object({ index: integer, refusal: { type: ['string', 'null'] }, price: money })
  const order = object({
    status: { enum: ['error', 'failed', 'ok'] },
    error_code: integer,
    total: money,
    choices: listOf(choice),
    date_sent: string,
    sent: { ...string, format: 'date-time-rfc-2822' },
    streetAddress1: string,
  })
  const paths = {
    '/order': { get: giving(order) },
    '/errors': { get: giving(object({ error_code: integer })) },
    '/teas/{id}': { get: giving(Tea), delete: giving(object({ id: integer, deleted: boolean })) },
  }
  const { server } = await serve(t, documentOf(paths))
  for (let seed = 0; seed < 6; seed++) {
    server.resetHandlers(...(await fromOpenApi(documentOf(paths), { seed })).handlers)
    const body = await bodyOf('GET /order')
    assert.deepEqual([body.status, body.error_code], ['ok', undefined])
    assert.deepEqual(
      body.choices.map(({ index, refusal, price }) => [index, refusal, price.currency]),
      [0, 1, 2].map((index) => [index, null, body.total.currency]),
    )
    assert.match(
      `${body.date_sent} ${body.sent} ${body.streetAddress1}`,
      /^202.*Z \w{3}, .* \+0000 .* Road$/,
    )
    assert.deepEqual(await bodyOf('DELETE /teas/4'), { id: 4, deleted: true })
    assert.equal(typeof (await bodyOf('GET /errors')).error_code, 'number')
  }
})

test('a small flaw in an example is mended, and an example of something else is not', async (t) => {
  const cup = object({ self: { ...string, format: 'uri' }, name: string, size: integer })
  const flawed = { self: '/cups', name: 'Blue cup', size: 2 }
  const paths = {
    '/cup': { get: showing(cup, flawed) },
    '/tray': { get: giving(object({ cup: { ...cup, example: flawed } })) },
    '/other': { get: showing(cup, { self: 1, name: 2, size: 3 }) },
  }
  await serve(t, documentOf(paths))
  for (const { self, ...rest } of [await bodyOf('GET /cup'), (await bodyOf('GET /tray')).cup]) {
    assert.deepEqual([URL.canParse(self), rest], [true, { name: 'Blue cup', size: 2 }])
  }
  assert.notEqual((await bodyOf('GET /other')).size, 3)
})

for (const hasIds of [true, false]) {
  test(`a generic page has the items of its use, ${hasIds ? 'with' : 'without'} $id`, async (t) => {
    const id = (name) => (hasIds ? { $id: `https://schemas.test/${name}` } : {})
    const page = hasIds ? { $ref: 'https://schemas.test/page' } : ref('Page')
    const pageOf = (word) => ({
      ...id(word),
      ...page,
      $defs: { item: { $dynamicAnchor: 'item', const: word } },
    })
    const Page = {
      ...id('page'),
      ...object({ first: { $dynamicRef: '#item' } }),
      $defs: { item: { $dynamicAnchor: 'item', const: 'any' } },
    }
    const paths = {
      '/teas': { get: giving(pageOf('tea')) },
      '/pots': { get: giving(ref('Pots')) },
      '/any': { get: giving(ref('Page')) },
    }
    const { api } = await serve(t, documentOf(paths, { Page, Pots: pageOf('pot') }))
    const firsts = Object.keys(paths).map((path) => api.example(`GET ${path}`).first)
    assert.deepEqual(firsts, ['tea', 'pot', 'any'])
    assert.throws(() => api.example('GET /teas', { first: 'pot' }), /"first" must be "tea"/)
  })
}

describe('bodies that only an example describes', () => {
  const [mint, sage] = [
    { tea_id: 4, name: 'Mint' },
    { tea_id: 9, name: 'Sage' },
  ]
  const teas = (schema) =>
    documentOf({
      '/teas': {
        get: showing(schema, { data: [mint, sage] }),
        post: showing(schema, { data: mint }, { requestBody: content({ type: 'object' }) }),
      },
      '/teas/{tea_id}': { get: showing(schema, { data: mint }) },
    })

  for (const [name, schema] of [['no schema'], ['a bare object', { type: 'object' }]]) {
    test(`with ${name}, a listed item is the one at its id`, async (t) => {
      await serve(t, teas(schema))
      assert.deepEqual(await bodyOf('GET /teas'), { data: [mint, sage] })
      assert.deepEqual(await bodyOf('GET /teas/9'), { data: sage })
      assert.deepEqual(await bodyOf('GET /teas/7'), { data: { tea_id: 7, name: 'Mint' } })
    })

    test(`with ${name}, a created item reads back`, async (t) => {
      await serve(t, teas(schema), stateful)
      const created = await bodyOf('POST /teas', { body: { name: 'Mine' } })
      assert.deepEqual(created, { data: { tea_id: 10, name: 'Mine' } })
      assert.deepEqual(await bodyOf('GET /teas/10'), created)
    })
  }
})

for (const [parentId, ofRoot] of [
  [integer, undefined],
  [{ type: ['integer', 'null'] }, null],
]) {
  test(`a parentId leads to a root, whose own is ${ofRoot}`, async (t) => {
    const paths = { '/folders': collectionOf('Folder'), '/folders/{id}': itemOf('Folder') }
    await serve(t, documentOf(paths, { Folder: object({ id: integer, parentId }) }))
    const [root, ...others] = await bodyOf('GET /folders')
    assert.equal(root.parentId, ofRoot)
    assert.deepEqual(
      others.map((it) => it.parentId),
      [root.id, root.id],
    )
    assert.deepEqual(await bodyOf(`GET /folders/${root.id}`), root)
    assert.equal((await bodyOf('GET /folders/7')).parentId, root.id)
  })
}

test('example() takes a listed status over the default, and the default for any other', async () => {
  const responses = { default: content({ const: 'default' }), 200: content({ const: 'ok' }) }
  const api = await fromOpenApi(documentOf({ '/tea': { get: { operationId: 'tea', responses } } }))
  assert.equal(api.example('tea', undefined, { status: 200 }), 'ok')
  assert.equal(api.example('tea', undefined, { status: 500 }), 'default')
})

describe('a created item reads back', () => {
  const sending = { requestBody: content(object({ name: string })) }
  const create = (path) => bodyOf(`POST ${path}`, { body: { name: 'Mine' } })

  test('from a collection whose path ends in a parameter', async (t) => {
    const paths = { '/teas/{shop}': collectionOf('Tea'), '/teas/{shop}/{id}': itemOf('Tea') }
    await serve(t, documentOf(paths, { Tea }), stateful)
    const created = await create('/teas/oslo')
    assert.deepEqual(await bodyOf(`GET /teas/oslo/${created.id}`), created)
    assert.deepEqual((await bodyOf('GET /teas/oslo')).at(-1), created)
  })

  test('by an id that is spelt as one word with its noun', async (t) => {
    const paths = { '/teas': collectionOf('Tea'), '/teas/{id}': itemOf('Tea') }
    await serve(t, documentOf(paths, { Tea: object({ teaid: integer, name: string }) }), stateful)
    const { teaid } = await create('/teas')
    assert.deepEqual(await bodyOf(`GET /teas/${teaid}`), { teaid, name: 'Mine' })
  })

  test('by the id in a list of receipts', async (t) => {
    const receipts = object({
      results: listOf(object({ tea_id: integer, ok: boolean, at: string })),
    })
    const paths = { '/teas': { post: giving(receipts, sending) }, '/teas/{id}': itemOf('Tea') }
    await serve(t, documentOf(paths, { Tea }), stateful)
    const [receipt, ...others] = (await create('/teas')).results
    assert.deepEqual(others, [])
    assert.equal((await bodyOf(`GET /teas/${receipt.tea_id}`)).name, 'Mine')
  })

  test('by an id that stands beside it', async (t) => {
    const shown = (more) => giving(object({ id: integer, result: object({ name: string }) }), more)
    const paths = {
      '/teas': { get: giving(listOf(ref('Tea'))), post: shown(sending) },
      '/teas/{id}': { get: shown(), parameters: [{ name: 'id', in: 'path', schema: integer }] },
    }
    await serve(t, documentOf(paths, { Tea: object({ name: string }) }), stateful)
    const created = await create('/teas')
    assert.deepEqual(await bodyOf(`GET /teas/${created.id}`), created)
    assert.equal(created.result.name, 'Mine')
  })

  test('by an id that only the example has', async (t) => {
    const shown = (more) => showing(object({ colour: string }), { id: 'a1', colour: 'red' }, more)
    const paths = { '/teas': { post: shown(sending) }, '/teas/{id}': { get: shown() } }
    await serve(t, documentOf(paths), stateful)
    const created = await create('/teas')
    assert.deepEqual(await bodyOf(`GET /teas/${created.id}`), created)
  })

  test('by an id that its envelope repeats as text', async (t) => {
    const shown = (more) => giving(object({ id: string, result: Tea }), more)
    const paths = {
      '/teas': { get: giving(listOf(Tea)), post: shown(sending) },
      '/teas/{id}': { get: shown() },
    }
    await serve(t, documentOf(paths), stateful)
    const { result } = await create('/teas')
    assert.deepEqual(await bodyOf(`GET /teas/${result.id}`), { id: String(result.id), result })
  })

  test('by an id that the receipt requires and does not describe', async (t) => {
    const receipt = object({ queue: string }, { required: ['teaId'] })
    const paths = { '/teas': { post: giving(receipt, sending) }, '/teas/{teaId}': itemOf('Tea') }
    await serve(t, documentOf(paths, { Tea: object({ teaId: string, name: string }) }), stateful)
    const { teaId } = await create('/teas')
    assert.deepEqual(await bodyOf(`GET /teas/${teaId}`), { teaId, name: 'Mine' })
  })

  test('from a path that ends in a parameter and has no list', async (t) => {
    const paths = {
      '/teas/{shop}': { post: giving(Tea, sending) },
      '/teas/{shop}/{id}': itemOf('Tea'),
    }
    await serve(t, documentOf(paths, { Tea }), stateful)
    const { id } = await create('/teas/oslo')
    assert.deepEqual(await bodyOf(`GET /teas/oslo/${id}`), { id, name: 'Mine' })
  })

  test('when one of its parts looks more like what is listed', async (t) => {
    const Link = object({ href: string })
    const paths = {
      '/teas': { get: giving(listOf(Link)), post: giving(ref('Tea'), sending) },
      '/teas/{id}': itemOf('Tea'),
    }
    await serve(t, documentOf(paths, { Tea: object({ ...Tea.properties, shop: Link }) }), stateful)
    const created = await create('/teas')
    assert.equal(created.name, 'Mine')
    assert.deepEqual(await bodyOf(`GET /teas/${created.id}`), created)
  })

  test('when a part of the request looks more like it', async (t) => {
    const strings = (names) => Object.fromEntries(names.split(' ').map((name) => [name, string]))
    const order = object({ ...strings('name leaf a b c d'), buyer: object(strings('id login')) })
    const paths = {
      '/teas': { post: giving(ref('Tea'), { requestBody: content(order) }) },
      '/teas/{id}': itemOf('Tea'),
    }
    await serve(t, documentOf(paths, { Tea: object(strings('id name leaf e f g h')) }), stateful)
    const { id } = await create('/teas')
    assert.equal((await bodyOf(`GET /teas/${id}`)).name, 'Mine')
  })

  test('from a list that is all of its body', async (t) => {
    const shown = (more) =>
      giving(object({ brews: listOf(object({ batch: string, name: string })) }), more)
    const paths = { '/teas': { post: shown(sending) }, '/teas/{batch}': { get: shown() } }
    await serve(t, documentOf(paths), stateful)
    const [{ batch }] = (await create('/teas')).brews
    assert.deepEqual(await bodyOf(`GET /teas/${batch}`), { brews: [{ batch, name: 'Mine' }] })
  })

  test('with a number that was sent as text, and text that was sent as a number', async (t) => {
    const requestBody = content(object({ grade: integer, grams: string }))
    const paths = {
      '/teas': { post: giving(ref('Tea'), { requestBody }) },
      '/teas/{id}': itemOf('Tea'),
    }
    await serve(
      t,
      documentOf(paths, { Tea: object({ id: integer, grade: string, grams: integer }) }),
      stateful,
    )
    const { id } = await bodyOf('POST /teas', { body: { grade: 3, grams: '250' } })
    assert.deepEqual(await bodyOf(`GET /teas/${id}`), { id, grade: '3', grams: 250 })
  })

  test('though no value fits one of its properties', async (t) => {
    const uses = { ...listOf(string), enum: ['hot', 'iced'] }
    const paths = { '/teas': { post: giving(ref('Tea'), sending) }, '/teas/{id}': itemOf('Tea') }
    const schemas = { Tea: object({ ...Tea.properties, uses }, { required: ['uses'] }) }
    await serve(t, documentOf(paths, schemas), stateful)
    const created = await create('/teas')
    assert.equal(created.name, 'Mine')
    assert.deepEqual(await bodyOf(`GET /teas/${created.id}`), created)
  })

  test('by a number that only the answer to its creation has', async (t) => {
    const paths = {
      '/teas': { post: giving(Tea, sending) },
      '/teas/{id}': { get: giving(object({ name: string })) },
    }
    await serve(t, documentOf(paths), stateful)
    const { id } = await create('/teas')
    assert.deepEqual(await bodyOf(`GET /teas/${id}`), { name: 'Mine' })
  })

  test('though it has a list whose members have paths below its own', async (t) => {
    const Cup = object({ cupId: integer, size: string })
    const paths = {
      '/teas': { post: giving(ref('Tea'), sending) },
      '/teas/{teaId}': itemOf('Tea'),
      '/teas/{teaId}/{cupId}': { get: giving(Cup) },
    }
    const schemas = { Tea: object({ teaId: integer, name: string, cups: listOf(Cup) }) }
    await serve(t, documentOf(paths, schemas), stateful)
    const { teaId } = await create('/teas')
    assert.equal((await bodyOf(`GET /teas/${teaId}`)).name, 'Mine')
  })

  test('by a number that its own response has only in an example', async (t) => {
    const paths = {
      '/teas': { post: giving(Tea, sending) },
      '/teas/{id}': { get: showing(object({ name: string }), { id: 9, name: 'Sencha' }) },
    }
    await serve(t, documentOf(paths), stateful)
    const created = await create('/teas')
    assert.deepEqual(await bodyOf(`GET /teas/${created.id}`), created)
  })

  test('with a null that the answer to its creation could not show', async (t) => {
    const noted = (note) => object({ ...Tea.properties, note })
    const example = { id: 1, name: 'Sencha', note: null }
    const paths = {
      '/teas': { post: giving(noted(string), sending) },
      '/teas/{id}': { get: showing(noted({ type: ['string', 'null'] }), example) },
    }
    await serve(t, documentOf(paths), stateful)
    const created = await create('/teas')
    assert.deepEqual(created, { id: created.id, name: 'Mine' })
    assert.equal((await bodyOf(`GET /teas/${created.id}`)).note, null)
  })
})
