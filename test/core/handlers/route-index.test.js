import assert from 'node:assert/strict'
import { test } from 'node:test'
import { handlersOf } from '../../../src/core/scope/handler-set.ts'
import { HandlerStack } from '../../../src/core/scope/handler-stack.ts'
import { splitUrl } from '../../../src/core/http/url.ts'
import { getResponse, http, HttpResponse } from '../../../src/entries/index.ts'
import { mockOf, onPage } from './ask.js'
import { createGenerator, createRandom, PAGE } from './route-generator.js'

const SEEDS = 150
const REQUESTS_PER_SEED = 30

function createCase(seed) {
  const random = createRandom(seed)
  const { chance, pick, times } = random
  const generate = createGenerator(random)
  const routes = []
  const made = []

  function anyPath() {
    if (chance(0.04)) return generate.regExp()
    if (chance(0.04)) {
      const ending = generate.word()
      return ({ request }) => request.url.endsWith(ending)
    }
    routes.push(routes.length > 0 && chance(0.15) ? pick(routes) : generate.route())
    return routes.at(-1).path
  }

  function handler() {
    if (made.length > 0 && chance(0.05)) return pick(made)
    const id = made.length
    const answers = chance(0.8)
    const resolver = ({ params }) => (answers ? HttpResponse.json({ id, params }) : undefined)
    made.push(pick([http.get, http.get, http.all, http.post])(anyPath(), resolver))
    return made.at(-1)
  }

  const layers = times(1, 4, () => times(5, 16, handler))
  const requests = times(REQUESTS_PER_SEED, REQUESTS_PER_SEED, () => ({
    url: generate.vary(pick(routes).example()),
    method: chance(0.8) ? 'GET' : 'POST',
  }))
  return { layers, requests }
}

test('the index picks what trying each handler in turn picks', async (t) => {
  onPage(t, PAGE)
  const seen = { requests: 0, answered: 0, contested: 0, candidates: 0, handlers: 0 }

  for (let seed = 1; seed <= SEEDS; seed++) {
    const { layers, requests } = createCase(seed)
    const { mock, ask } = mockOf(layers[0], { onUnhandledRequest: 'bypass' })
    for (const layer of layers.slice(1)) handlersOf(mock.scope()).use(layer)
    const inOrder = [...new Set(layers.toReversed().flat())]

    for (const { url, method } of requests) {
      const request = new Request(url, { method })
      const where = `seed ${seed}, ${method} ${request.url}`

      // A handler that the index loses must show even when an earlier one answers.
      const matching = []
      for (const handler of inOrder) if (await handler.test({ request })) matching.push(handler)
      const candidates = handlersOf(mock.scope()).stack.candidates(splitUrl(request.url).address)
      const describe = (handler) => `${inOrder.indexOf(handler)}: ${handler.info.header}`
      assert.deepEqual(
        candidates.filter((handler) => matching.includes(handler)).map(describe),
        matching.map(describe),
        where,
      )

      const scanned = await (await getResponse(matching, request))?.json()
      assert.deepEqual(await (await ask(url, { method })).response?.json(), scanned, where)

      seen.requests++
      if (scanned) seen.answered++
      if (matching.length > 1) seen.contested++
      seen.candidates += candidates.length
      seen.handlers += inOrder.length
    }
  }

  // Agreement means little if nothing matches, or if the index rules nothing out.
  const summary = JSON.stringify(seen)
  t.diagnostic(summary)
  assert.ok(seen.answered > seen.requests * 0.4, summary)
  assert.ok(seen.contested > seen.requests * 0.2, summary)
  assert.ok(seen.candidates < seen.handlers / 2, summary)
})

for (const start of ['https://api.test', '', '*']) {
  test(`of 1,000 paths that start with "${start}/", one is a candidate`, () => {
    const handlers = Array.from({ length: 1000 }, (_, n) =>
      http.get(`${start}/things${n}/:id`, () => {}),
    )
    const candidates = new HandlerStack(handlers).candidates('https://api.test/things999/7')
    assert.deepEqual(
      candidates.map(({ info }) => info.path),
      [`${start}/things999/:id`],
    )
  })
}
