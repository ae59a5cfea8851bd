import assert from 'node:assert/strict'
import { it } from 'node:test'
import { http, HttpResponse, state } from 'standin'
import { setupServer } from 'standin/node'
import { testsInChromium } from '../../support/mocked-page.js'
import { startMocking } from '../../support/mocking.js'

const add = async (body) => (await fetch('https://api.test/todos', { method: 'POST', body })).json()
const adding = (db) =>
  http.post('https://api.test/todos', async ({ request }) => {
    db.value.push(await request.text())
    return HttpResponse.json(db.value)
  })

it('is made on first use, is one for the test and its resolvers, and is fresh after reset()', async (t) => {
  const create = t.mock.fn(() => [])
  const db = state(create)
  const mock = startMocking(t, [adding(db)])
  assert.equal(create.mock.callCount(), 0)
  db.value = ['a']
  assert.deepEqual(
    [await add('b'), db.value],
    [
      ['a', 'b'],
      ['a', 'b'],
    ],
  )
  mock.reset()
  assert.deepEqual(db.value, [])
})

it('belongs to a server from when that is made, so the next server starts afresh', () => {
  const db = state(() => [])
  for (const name of ['a', 'b']) {
    const server = setupServer()
    db.value.push(name)
    server.listen()
    assert.deepEqual(db.value, [name])
    server.close()
  }
})

it('gives each boundary a copy, to which its reset() goes back', async (t) => {
  const db = state(() => [])
  const mock = startMocking(t, [adding(db)])
  db.value.push('first')
  const run = mock.boundary(async (name) => {
    await add('dropped')
    mock.reset()
    return add(name)
  })
  assert.deepEqual(await Promise.all([run('a'), run('b')]), [
    ['first', 'a'],
    ['first', 'b'],
  ])
  assert.deepEqual(db.value, ['first'])
})

it('copies what data is made of, and names the fix for an instance of a class', (t) => {
  const mock = startMocking(t)
  const item = { at: new Date(5), bytes: Buffer.from('a'), twice() {} }
  const db = state(() => Object.assign(item, { byId: new Map([[1, item]]), all: new Set([item]) }))
  const original = db.value
  const copy = mock.boundary(() => db.value)()
  assert.deepEqual(copy, original)
  assert.deepEqual([copy.byId.get(1) === copy, copy.all.has(copy)], [true, true])
  assert.ok(['at', 'bytes', 'byId'].every((key) => copy[key] !== original[key]))

  class Store {}
  const [plain, copied] = [
    state(() => new Store()),
    state(() => new Store(), { copy: () => 'copy' }),
  ]
  assert.ok(plain.value && copied.value)
  assert.throws(
    mock.boundary(() => plain.value),
    /cannot copy an instance of Store.*option copy/,
  )
  assert.equal(mock.boundary(() => copied.value)(), 'copy')
  assert.throws(() => state({}), /takes a function/)
})

const inPage = testsInChromium()
const KEY = 'standin:state:shop'
const VERSION_1 =
  '{"version":1,"value":{"at":{"$":"Date","of":5},"byId":{"$":"Map","of":[[{"$":"BigInt","of":"1"},{"$":"Set","of":["a"]}]]},"odd":{"$":"Object","of":[["$",{"$":"Undefined","of":"undefined"}]]},"list":[null,{"$":"Number","of":"Infinity"}]}}'

async function reload(page) {
  await page.reload()
  await page.evaluate(() => {
    globalThis.worker = setupWorker()
    globalThis.db = state(() => 'fresh', { persist: 'shop' })
  })
}

inPage(
  'persist keeps it across reloads, in version 1 of its format, until reset()',
  async (page) => {
    const stored = () => page.evaluate((key) => localStorage.getItem(key), KEY)
    await reload(page)
    await page.evaluate(() => {
      const byId = new Map([[1n, new Set(['a'])]])
      db.value = { at: new Date(5), byId, odd: { $: undefined }, list: [null, Infinity] }
    })
    await reload(page)
    assert.equal(await stored(), VERSION_1)
    const read = () => [
      Number(db.value.at),
      db.value.byId.get(1n).has('a'),
      '$' in db.value.odd,
      db.value.list,
    ]
    assert.deepEqual(await page.evaluate(read), [5, true, true, [null, Infinity]])
    await reload(page)
    await page.evaluate(() => worker.reset())
    assert.deepEqual([await stored(), await page.evaluate(() => db.value)], [null, 'fresh'])
  },
)

inPage('what a later version has stored is left as it is', async (page) => {
  await page.evaluate((key) => localStorage.setItem(key, '{"version":2}'), KEY)
  await reload(page)
  assert.equal(await page.evaluate(() => db.value), 'fresh')
  assert.match(await page.evaluate(() => printed.warn.join()), /could not be read.*version 2/)
  await page.reload()
  assert.equal(await page.evaluate((key) => localStorage.getItem(key), KEY), '{"version":2}')
})

inPage('persist saves what a resolver changes after an await, for other tabs', async (page) => {
  const stored = await page.evaluate(async (key) => {
    const db = state(() => [], { persist: 'shop' })
    worker.use(
      http.post('/api/todos', async ({ request }) => {
        const todos = db.value
        await new Promise((resolve) => setTimeout(resolve))
        return HttpResponse.json(todos.push(await request.text()))
      }),
    )
    await fetch('/api/todos', { method: 'POST', body: 'a' })
    return localStorage.getItem(key)
  }, KEY)
  assert.deepEqual(JSON.parse(stored).value, ['a'])
})

it('is each port’s own after an await, with no server listening', async (t) => {
  const db = state(() => [])
  const handler = http.post('*/todos', async ({ request }) => {
    const text = await request.text()
    return HttpResponse.json((db.value = [...db.value, text]))
  })
  const ports = await Promise.all([setupServer(handler).serve(), setupServer(handler).serve()])
  for (const { url, close } of ports) {
    t.after(close)
    const response = await fetch(`${url}/todos`, { method: 'POST', body: url })
    assert.deepEqual(await response.json(), [url])
  }
})
