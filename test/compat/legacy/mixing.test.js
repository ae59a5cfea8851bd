// What msw 1 has no counterpart for.
import assert from 'node:assert/strict'
import { test } from 'node:test'
import { format } from 'node:util'
import { ROUTE } from '../../../src/core/base/symbols.ts'
import { postJson } from './bodies.js'
import { requireStandin } from './library.js'

const { http, HttpResponse, getResponse } = requireStandin('standin')
// The ES module build, so that each case crosses the two builds too.
const legacy = await import('../../../dist/legacy.mjs')
const { rest, graphql } = legacy

const text = async (path, init) => (await fetch(`https://api.test${path}`, init)).text()

function listen(t, { setupServer }, ...handlers) {
  const server = setupServer(...handlers)
  server.listen({ onUnhandledRequest: 'error' })
  t.after(() => server.close())
  return server
}

for (const entry of ['standin/node', 'standin/legacy']) {
  const library = requireStandin(entry)

  test(`${entry} tries both kinds of handler in order, each with the whole body`, async (t) => {
    const seen = []
    listen(
      t,
      library,
      http.post('*', async ({ request }) => void seen.push(await request.json())),
      rest.post('*', (req) => void seen.push(req.body)),
      http.post('*/new', async ({ request }) => HttpResponse.text(`new ${await request.text()}`)),
      rest.post('*', (req, res, ctx) => res(ctx.text(`old ${req.body}`))),
    )
    const answers = [await text('/new', postJson(1)), await text('/old', postJson(2))]
    assert.deepEqual(
      [answers, seen],
      [
        ['new 1', 'old 2'],
        [1, 1, 2, 2],
      ],
    )
  })

  test(`${entry} gives each boundary its own once state and generator`, async (t) => {
    const server = listen(
      t,
      library,
      rest.get('*', (_, res, ctx) => res.once(ctx.text('once'))),
      rest.get('*', function* (_, res, ctx) {
        for (let step = 1; ; step++) yield res(ctx.text(`${step}`))
      }),
    )
    const within = server.boundary(async () => [await text('/'), await text('/'), await text('/')])
    assert.deepEqual(await Promise.all([within(), within()]), Array(2).fill(['once', '1', '2']))
  })
}

test('handlers are indexed: those of other paths are never asked', async (t) => {
  const handlers = Array.from({ length: 50 }, (_, id) => [
    rest.get(`https://api.test/rest/${id}`, (_, res, ctx) => res(ctx.text(`${id}`))),
    graphql.link(`https://api.test/graphql/${id}`).operation(() => {}),
  ]).flat()
  const attempts = handlers.map((handler) => t.mock.method(handler[ROUTE], 'attempt').mock)
  listen(t, legacy, ...handlers)
  assert.equal(await text('/rest/49'), '49')
  assert.equal(attempts.filter((it) => it.callCount() > 0).length, 1)
})

test('getResponse takes them', async () => {
  const handlers = [rest.post('*/:id', (req, res, ctx) => res(ctx.json([req.params.id, req.body])))]
  const response = await getResponse(handlers, new Request('https://api.test/7', postJson('a')))
  assert.deepEqual(await response.json(), ['7', 'a'])
})

test('a handler knows where it was declared', () => {
  for (const { info } of [
    rest.get('*', () => {}),
    graphql.query('A', () => {}),
    graphql.operation(() => {}),
  ]) {
    assert.match(info.callFrame, /mixing\.test\.js:\d+:\d+$/)
  }
})

test('readyState follows the server', (t) => {
  const server = listen(t, legacy)
  assert.equal(server.readyState, 1)
  server.close()
  assert.equal(server.readyState, 0)
})

for (const [mistake, resolver, advice] of [
  ['data for a transformer', (_, res) => res({ a: 1 }), /res\(ctx\.json\(value\)\)/],
  ['a transformer with no result', (_, res) => res(() => {}), /"return res"/],
  ['a transformer without res', (_, __, ctx) => ctx.json(1), /return res\(transformer\)/],
  ['plain data', () => ({ a: 1 }), /return res\(ctx\.json\(value\)\)/],
  ['a Response', () => HttpResponse.json(1), /declare the handler with http/],
]) {
  test(`${mistake} is explained`, async (t) => {
    const printed = []
    t.mock.method(console, 'error', (...args) => printed.push(format(...args)))
    listen(t, legacy, rest.get('*', resolver))
    assert.equal((await fetch('https://api.test')).status, 500)
    assert.match(printed.join(), advice)
  })
}

test('a bad declaration throws at once', () => {
  assert.throws(() => rest.get(undefined, () => {}), { code: 'ERR_STANDIN_INVALID_PATH' })
  assert.throws(() => rest.get('/a', {}), { code: 'ERR_STANDIN_INVALID_HANDLER' })
  assert.throws(() => graphql.query(() => {}), /name first/)
  assert.throws(() => legacy.setupServer([]), /Spread it/)
})
