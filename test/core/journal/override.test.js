import assert from 'node:assert/strict'
import { describe, it } from 'node:test'
import { startMocking } from '../../support/mocking.js'
import { http, HttpResponse } from '../../support/standin.js'

const say = (path, text, options) => http.get(`*${path}`, () => HttpResponse.text(text), options)
const get = (path) =>
  fetch(`https://api.test${path}`).then(
    (response) => response.text(),
    () => 'refused',
  )

const start = (t, ...handlers) => startMocking(t, handlers)

describe('override()', () => {
  it('makes its handlers anew for each boundary', async (t) => {
    const mock = start(t)
    mock.override(() => {
      let count = 0
      return [http.get('*/count', () => HttpResponse.text(String(++count)))]
    })
    const inBoundary = mock.boundary(get)
    assert.deepEqual([await inBoundary('/count'), await inBoundary('/count')], ['1', '1'])
  })

  it('outranks use() and scenarios, and with persist outlasts resets, until it is undone', async (t) => {
    const mock = start(t, say('/a', 'default'))
    const warn = t.mock.method(console, 'warn', () => {})
    const pinned = say('/a', 'pinned')
    const undo = mock.override((handlers) => [pinned, handlers], { persist: true })
    const changes = [
      () => mock.use(say('/a', 'used')),
      () => mock.scenarios({ other: say('/a', 'scenario') }),
      () => mock.scenario('other'),
      () => mock.resetHandlers(),
      () => mock.reset(),
    ]
    for (const change of changes) {
      change()
      assert.equal(await get('/a'), 'pinned')
    }
    assert.equal(mock.listHandlers()[0], pinned)
    assert.equal(warn.mock.callCount(), 0)
    undo()
    assert.equal(await get('/a'), 'default')
  })

  for (const reset of ['resetHandlers', 'reset']) {
    it(`is taken off by ${reset}() in the scope that made it, and in no other`, async (t) => {
      const mock = start(t, say('/a', 'a'), say('/b', 'b'))
      const undo = mock.override((all) => all.slice(1))
      await mock.boundary(async () => {
        mock.override(() => [])
        mock[reset]()
        assert.deepEqual([await get('/a'), await get('/b')], ['refused', 'b'])
      })()
      mock[reset]()
      assert.equal(await get('/a'), 'a')
      undo()
      assert.equal(await get('/a'), 'a')
    })
  }

  it('switches a handler off by its name, and still restores it with the rest', async (t) => {
    const mock = start(t, say('/a', 'first', { name: 'first', once: true }), say('/a', 'second'))
    assert.equal(await get('/a'), 'first')
    const undo = mock.override((all) => all.filter(({ info }) => info.name !== 'first'))
    mock.restoreHandlers()
    assert.equal(await get('/a'), 'second')
    assert.equal(mock.requests('first').length, 1)
    undo()
    assert.equal(await get('/a'), 'first')
  })

  it('gives each override what the one before it returned, and undoes any alone', async (t) => {
    const mock = start(t, say('/a', 'a'), say('/b', 'b'), say('/c', 'c'))
    const undo = mock.override((all) => all.slice(1))
    mock.override((all) => all.slice(1))
    assert.deepEqual([await get('/b'), await get('/c')], ['refused', 'c'])
    undo()
    undo()
    assert.deepEqual([await get('/a'), await get('/b')], ['refused', 'b'])
  })

  it('is inherited by a boundary, and stays inside the one that made it', async (t) => {
    const mock = start(t, say('/a', 'a'), say('/b', 'b'))
    mock.override((all) => all.slice(1))
    await mock.boundary(async () => {
      assert.deepEqual([await get('/a'), await get('/b')], ['refused', 'b'])
      mock.override(() => [])
      assert.equal(await get('/b'), 'refused')
    })()
    assert.equal(await get('/b'), 'b')
  })

  it('changes nothing if it is given no function, or one that returns no handlers', async (t) => {
    const mock = start(t, say('/a', 'a'))
    assert.throws(() => mock.override(() => {}), /override\(\) takes handlers, but got undefined/)
    assert.throws(() => mock.override(say('/b', 'b')), {
      code: 'ERR_STANDIN_INVALID_OPTION',
      message: /takes a function/,
    })
    assert.throws(() => mock.override(() => [], { keep: true }), /keep/)
    mock.use(say('/b', 'b'))
    assert.deepEqual([await get('/a'), await get('/b')], ['a', 'b'])
  })
})

it('scenarios() gives the names that are defined', (t) => {
  const mock = start(t)
  assert.deepEqual(mock.scenarios(), [])
  mock.scenarios({ empty: [], outage: [] })
  assert.deepEqual(mock.scenarios(), ['empty', 'outage'])
  assert.throws(() => mock.scenarios(undefined), /takes an object/)
})

it('the entry of a miss keeps its diagnosis', async (t) => {
  const mock = start(t, say('/users', 'users'))
  await get('/user')
  await get('/users')
  const [miss, hit] = mock.requests()
  assert.match(miss.diagnosis, /the path has "user", expected "users"/)
  assert.equal(hit.diagnosis, undefined)
})
