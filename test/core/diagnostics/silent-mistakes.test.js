import assert from 'node:assert/strict'
import { it } from 'node:test'
import { graphql, http, HttpResponse, ws } from 'standin'
import { setupServer } from 'standin/node'
import { startMocking, untilEnd } from '../../support/mocking.js'
import { startRealServer } from '../../support/real-server.js'

const answer = () => HttpResponse.text('')

async function warningsOf(t, work) {
  const { mock } = t.mock.method(console, 'warn', () => {})
  await work()
  return mock.calls.map((call) => call.arguments.join(' ')).join('\n')
}

const MISTAKES = {
  'verify() before listen()': [
    () => setupServer().verify(),
    /verify\(\) .* never listened.*listen\(\)/,
  ],
  'idle() before listen()': [() => setupServer().idle(), /idle\(\) .* never listened/],
  'waitForRequest() before listen()': [
    () =>
      setupServer()
        .waitForRequest('/a', { timeout: 0 })
        .catch(() => {}),
    /waitForRequest\(\) .* never listened/,
  ],
  'a wait that nobody awaits': [
    (t) => {
      const mock = startMocking(t)
      const wait = mock.waitForRequest('GET /a', { timeout: 0 }).catch(() => {})
      mock.resetHandlers()
      return wait
    },
    /still waiting for GET \/a.*"await"/,
  ],
  'a forgotten return': [
    async (t) => {
      const real = await untilEnd(
        t,
        startRealServer(() => new Response('real')),
      )
      startMocking(t, [http.get('*/a', () => void answer())])
      assert.equal(await (await fetch(`${real.origin}/a`)).text(), 'real')
    },
    /returned nothing, so it went to the real network/,
  ],
  'a promise as JSON': [() => HttpResponse.json(Promise.resolve(1)), /promise.*"await"/],
  'a promise as text': [() => HttpResponse.text(Promise.resolve('')), /promise.*"await"/],
  'an object as a body': [() => new HttpResponse({ status: 404 }), /Write HttpResponse\.json/],
  'a status among the options': [
    () => http.get('/a', answer, { status: 404 }),
    /ignores the option "status"/,
  ],
  'a delay among the options': [
    () => http.get('/a', answer, { delay: 500 }),
    /"delay".*await delay/,
  ],
  'an unset address': [() => http.get('undefined/users', answer), /variable that is not set/],
  'an unset address of a link': [
    () => [graphql.link('undefined'), ws.link('undefined/a')],
    /not set[^]*not set/,
  ],
  'a parameter in braces, with a hyphen': [
    () => http.get('/users/{user-id}', answer),
    /Write "\/users\/:user_id"/,
  ],
  'a parameter in braces': [
    () => http.get('/users/{id}/posts', answer),
    /Write "\/users\/:id\/posts"/,
  ],
}

for (const [name, [work, expected]] of Object.entries(MISTAKES)) {
  it(`warns of ${name}`, async (t) => assert.match(await warningsOf(t, () => work(t)), expected))
}

it('says nothing of what is meant', async (t) => {
  const warnings = await warningsOf(t, async () => {
    const handlers = ['/users/{all}?', '/undefined/a', 'nullable/a'].map((path) =>
      http.get(path, answer, { tag: 1 }),
    )
    const mock = startMocking(t, [...handlers, http.get('https://api.test/a', answer)])
    for (const body of [
      null,
      new Blob([]),
      new FormData(),
      new URLSearchParams(),
      new Uint8Array(),
      new ReadableStream(),
      { async *[Symbol.asyncIterator]() {} },
    ])
      assert.ok(new HttpResponse(body))
    await Promise.all([mock.waitForRequest('/a'), fetch('https://api.test/a')])
    mock.reset()
    mock.close()
    mock.verify()
  })
  assert.equal(warnings, '')
})
