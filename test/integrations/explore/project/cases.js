// What each app's test does and checks, in terms that both runners can carry out.
import assert from 'node:assert/strict'
import { http, HttpResponse, state } from 'standin'

const db = state(() => ({ likes: 0 }))

export const handlers = [
  http.get('https://api.test/search', ({ request }) =>
    HttpResponse.json(`found ${new URL(request.url).searchParams.get('q')}`),
  ),
  http.post('https://api.test/orders', () => HttpResponse.json('paid')),
  http.post('https://api.test/likes', () => HttpResponse.json(++db.value.likes)),
  http.post('https://api.test/refresh', () => HttpResponse.json('fresh')),
  http.get('https://api.test/private/:name', ({ request }) =>
    HttpResponse.json(null, { status: request.headers.has('authorization') ? 200 : 401 }),
  ),
]

export const REPEATS = Number(process.env.REPEATS ?? 1)

export const CASES = {
  Search: {
    story: 'when GET /search?q=ab was answered before GET /search?q=a.',
    act: (user) => user.type('ab'),
    check: (text, run) => run.faults.length > 0 || assert.equal(text, 'found ab'),
  },
  Spinner: {
    story: 'when GET /search?q=me had its connection reset.',
    check: (text) => assert.notEqual(text, 'loading'),
  },
  Checkout: {
    story: 'when POST /orders got a 500.',
    act: (user) => user.click(),
    check(text, _, mock) {
      const keys = mock
        .requests('POST /orders')
        .map((it) => it.request.headers.get('idempotency-key'))
      assert.deepEqual([text, new Set(keys).size], ['paid', 1])
    },
  },
  Like: {
    story: 'when POST /likes got a 500.',
    act: (user) => user.click(),
    check: (text) => assert.equal(text, String(db.value.likes)),
  },
  Dashboard: {
    story: 'when GET /private/b was answered before GET /private/a.',
    options: { faults: false },
    check: (text, _, mock) =>
      assert.deepEqual([text, mock.requests('POST /refresh').length], ['2', 1]),
  },
}

/** `open(name, isFixed)` shows an app afresh, and gives `{ type, click, read }`. */
export async function prove(mock, name, open) {
  const { story, act, check, options } = CASES[name]
  const testOf = (isFixed) => async (run) => {
    const user = await open(name, isFixed)
    await act?.(user)
    await mock.idle()
    check(await user.read(), run, mock)
  }
  for (let repeat = 0; repeat < REPEATS; repeat++) {
    const error = await mock.explore(testOf(false), options).catch((thrown) => thrown)
    assert.ok(error.message?.includes(story), error.message ?? 'The bug was not found.')
    assert.equal(error.cause.code, 'ERR_ASSERTION')
    if (repeat === 0)
      await assert.rejects(mock.explore(testOf(false), { replay: error.replay }), {
        message: error.message,
      })
    const { runs, complete } = await mock.explore(testOf(true), options)
    assert.deepEqual([runs > 1, complete], [true, true])
  }
}
