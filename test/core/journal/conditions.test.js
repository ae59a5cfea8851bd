import assert from 'node:assert/strict'
import { describe, it } from 'node:test'
import * as v from 'valibot'
import { z } from 'zod'
import { startMocking } from '../../support/mocking.js'
import { getResponse, graphql, http, HttpResponse } from '../../support/standin.js'

const API = 'https://api.test'
const say = (text) => () => HttpResponse.text(text)
const textOf = async (...args) => (await fetch(...args)).text()
const json = (value) => ({ method: 'POST', body: JSON.stringify(value) })

function form(fields) {
  const body = new FormData()
  for (const [name, value] of fields) body.append(name, value)
  return { method: 'POST', body }
}

// Conditions, then requests that meet them, then requests that do not. A request is a query or an init.
const table = {
  'a query, as a subset in any order': [
    { query: { a: '1', b: 2 } },
    ['?b=2&c=3&a=1'],
    ['?a=1', '?a=1&b=20', ''],
  ],
  'a repeated parameter': [
    { query: { tag: ['x', 'y'] } },
    ['?tag=y&tag=x'],
    ['?tag=x', '?tag=x&tag=y&tag=z'],
  ],
  'an absent parameter': [{ query: { a: undefined } }, ['', '?b=1'], ['?a=', '?a=undefined']],
  'a decoded parameter': [{ query: { q: 'é x' } }, ['?q=%C3%A9+x'], ['?q=e']],
  'a name from Object.prototype': [
    { query: { constructor: () => true } },
    ['?constructor=1'],
    [''],
  ],
  'a global RegExp, again and again': [{ query: { a: /^\d+$/g } }, ['?a=1', '?a=1'], ['?a=x', '']],
  'a function': [{ query: { a: (value) => value.length > 1 } }, ['?a=12'], ['?a=1', '']],
  'headers in any case': [
    { headers: { 'X-Role': /admin/ } },
    [{ headers: { 'x-role': 'admin' } }],
    [{}, { headers: { 'x-role': 'guest' } }],
  ],
  'nested JSON': [
    { body: { user: { id: 1 }, tags: ['a', { b: null }] } },
    [json({ tags: ['a', { b: null, c: 1 }], user: { name: 'x', id: 1 } })],
    [
      json({ user: { id: '1' }, tags: ['a', { b: null }] }),
      json({ user: { id: 1 }, tags: ['a'] }),
      json(null),
      { method: 'POST', body: '{' },
      {},
    ],
  ],
  'a falsy body': [{ body: 0 }, [json(0)], [json(1), {}]],
  text: [{ body: '12' }, [json(12)], [json('12'), {}]],
  'a URL-encoded form': [
    { body: { n: 2 } },
    [{ method: 'POST', body: new URLSearchParams('m=1&n=2') }],
    [{ method: 'POST', body: new URLSearchParams('n=3') }],
  ],
  'a multipart form with a file': [
    { body: { title: 'a', file: { name: 'a.txt' } } },
    [
      form([
        ['title', 'a'],
        ['file', new File(['x'], 'a.txt')],
      ]),
    ],
    [
      form([
        ['title', 'a'],
        ['file', new File(['x'], 'b.txt')],
      ]),
      form([['title', 'a']]),
    ],
  ],
  'a Zod schema': [
    { body: z.object({ id: z.number() }) },
    [json({ id: 1 })],
    [json({ id: 'x' }), {}],
  ],
  'a Valibot schema inside an object': [
    { body: { id: v.number() } },
    [json({ id: 1 })],
    [json({ id: 'x' })],
  ],
}

for (const [name, [conditions, meeting, failing]] of Object.entries(table)) {
  it(`${name}: for a handler and for the journal alike`, async (t) => {
    const mock = startMocking(t, [
      http.all(API, say('met'), conditions),
      http.all(API, say('not met')),
    ])
    const send = (request) =>
      typeof request === 'string' ? textOf(API + request) : textOf(API, request)
    for (const request of meeting) assert.equal(await send(request), 'met')
    for (const request of failing) assert.equal(await send(request), 'not met')
    const found = mock.requests(undefined, conditions)
    assert.deepEqual(found, mock.requests().slice(0, meeting.length))
  })
}

it('an async schema is awaited, and the resolver can still read the body', async (t) => {
  const body = z.object({ id: z.number().refine(async (id) => id > 1) })
  const echo = async ({ request }) => HttpResponse.text(await request.text())
  const mock = startMocking(t, [http.post(API, echo, { body }), http.post(API, say('no'))])
  assert.equal(await textOf(API, json({ id: 2 })), '{"id":2}')
  assert.equal(await textOf(API, json({ id: 1 })), 'no')
  assert.throws(() => mock.requests(undefined, { body }), /cannot wait for an async/)
})

it('conditions hold with a predicate, for GraphQL, and in getResponse', async (t) => {
  const headers = { 'x-a': '1' }
  const withPredicate = http.get(() => true, say('met'), { headers })
  startMocking(t, [
    withPredicate,
    graphql.query('A', say('met'), { body: { variables: { id: 1 } } }),
    http.all('*', say('no')),
  ])
  assert.deepEqual([await textOf(API, { headers }), await textOf(API)], ['met', 'no'])
  const ask = (id) => textOf(API, json({ query: 'query A { a }', variables: { id } }))
  assert.deepEqual([await ask(1), await ask(2)], ['met', 'no'])
  assert.equal(await getResponse([withPredicate], new Request(API)), undefined)
})

describe('times', () => {
  it('counts only requests that meet the conditions, even concurrent ones', async (t) => {
    const mock = startMocking(t, [
      http.post(API, say('busy'), { times: 2, body: { a: 1 } }),
      http.post(API, say('ok')),
    ])
    const round = async () =>
      (await Promise.all([2, 1, 1, 1].map((a) => textOf(API, json({ a }))))).toSorted()
    assert.deepEqual(await round(), ['busy', 'busy', 'ok', 'ok'])
    assert.deepEqual(await round(), ['ok', 'ok', 'ok', 'ok'])
    mock.restoreHandlers()
    assert.deepEqual(await round(), ['busy', 'busy', 'ok', 'ok'])
  })
})

it('bad options say what is accepted', () => {
  assert.throws(() => http.get(API, say(''), { times: 0 }), /a whole number from 1/)
  assert.throws(() => http.get(API, say(''), { header: {} }), /Did you mean "headers"/)
  assert.throws(() => http.get(API, say(''), { query: 'a=1' }), /a plain object/)
  assert.throws(() => http.get(API, say(''), { headers: new Headers() }), /a plain object/)
  assert.throws(() => http.get(API, say(''), { body: new FormData() }), /not a FormData/)
})
