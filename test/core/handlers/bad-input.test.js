import assert from 'node:assert/strict'
import { describe, test } from 'node:test'
import {
  bypass,
  delay,
  getResponse,
  http,
  HttpResponse,
  StandinError,
} from '../../../src/entries/index.ts'
import { setupServer } from '../../../src/entries/node.ts'
import { mockOf } from './ask.js'

const USERS = 'https://api.test/users'
const ok = () => new HttpResponse()
const handlers = [http.get(USERS, ok)]
const listen = (options) => setupServer().listen(options)

async function bypassAfterReading() {
  const request = new Request(USERS, { method: 'POST', body: 'x' })
  await request.text()
  bypass(request)
}

/** Rows are [mistake, code that makes it, the cause and the fix in the message]. */
const MISTAKES = {
  ERR_STANDIN_INVALID_HANDLER: [
    ['an array', () => setupServer(handlers), /is an array.*setupServer\(\.\.\.handlers\)/],
    ['an array in use()', () => setupServer().use(handlers), /an array.*use\(\.\.\.handlers\)/],
    [
      'an array in resetHandlers()',
      () => setupServer().resetHandlers(handlers),
      /an array.*resetHandlers\(\.\.\.handlers\)/,
    ],
    ['a failed import', () => setupServer(...handlers, undefined), /2 is undefined.*imported/],
    ['a body for a resolver', () => http.get(USERS, {}), /plain object.*\(\) => HttpResponse/],
    ['swapped arguments', () => getResponse(new Request(USERS), handlers), /handlers first/],
  ],
  ERR_STANDIN_INVALID_PATH: [
    ['no path', () => http.get(undefined, ok), /a string, a RegExp or a function.*undefined/],
    ['a URL object', () => http.get(new URL(USERS), ok), /instance of URL.*href/],
    ['a nameless parameter', () => http.get('/users/:', ok), /"\/users\/:".*Name the parameter/],
    ['a custom method', () => http.post('/jobs/:id:cancel', ok), /two parameters.*escape it/],
    ['an open group', () => http.get('/users/:id(\\d+', ok), /Unbalanced.*meant as text/],
    ['an open brace', () => http.get('/users{/all', ok), /"\/users\{\/all".*meant as text/],
    ['a bad expression', () => http.get('/users/:id([)', ok), /regular expression.*Correct it/],
    ['a repeat inside a segment', () => http.get('/v:n+', ok), /repeat "n".*Correct it/],
    ['a bad host', () => http.get('https://bü cher.test/', ok), /"https:\/\/bü cher.test\/".*host/],
    ['a bare host in an option', () => listen({ only: 'api.test' }), /"api.test".*"https:\/\/"/],
    ['a bad path in an option', () => listen({ only: ['/:'] }), /Name the parameter/],
  ],
  ERR_STANDIN_INVALID_OPTION: [
    ['a misspelling', () => listen({ onUnhandledRequests: 'error' }), /mean "onUnhandledRequest"/],
    ['an unknown name', () => listen({ verbose: true }), /"verbose".*accepts: onUnhandledRequest/],
    ['an unknown strategy', () => listen({ onUnhandledRequest: 'throw' }), /"error".*got "throw"/],
    ['a value for the options', () => listen('error'), /as an object.*"error"/],
    ['a number for a list', () => listen({ except: [1] }), /"except".*array of paths/],
    ['a misspelt once', () => http.get(USERS, ok, { onse: true }), /"onse".*mean "once"/],
    ['a string for once', () => http.get(USERS, ok, { once: 'no' }), /boolean.*got "no"/],
    ['a misspelt init', () => HttpResponse.json({}, { stauts: 404 }), /"stauts".*mean "status"/],
    ['a bare status', () => HttpResponse.json({}, 404), /\{ status: 404 \}.*got 404/],
    ['an unknown delay', () => delay('forever'), /"infinite".*got "forever"/],
    ['a delay beyond any timer', () => delay(Infinity), /"infinite".*got Infinity/],
  ],
  ERR_STANDIN_BODY_USED: [['bypass() after a read', bypassAfterReading, /already read.*clone\(\)/]],
}

for (const [code, rows] of Object.entries(MISTAKES)) {
  describe(code, () => {
    for (const [mistake, make, message] of rows) {
      test(mistake, () => assert.rejects(async () => make(), { code, message }))
    }
  })
}

describe('a resolver that returns no Response', () => {
  const RESULTS = [
    ['an object', () => ({ id: 1 }), /a plain object.*HttpResponse\.json\(/],
    ['an array', async () => [1], /an array.*HttpResponse\.json\(/],
    ['a function', () => ok, /a function.*Call it/],
    ['a string', () => 'hello', /"hello".*HttpResponse\.text\(/],
    [
      'an object from a generator',
      function* () {
        yield { id: 1 }
      },
      /a plain object.*HttpResponse\.json\(/,
    ],
  ]
  for (const [name, resolver, message] of RESULTS) {
    test(`${name} gives a 500, and a log that says where the handler is`, async (t) => {
      const logged = t.mock.method(console, 'error', () => {})
      const { response } = await mockOf([http.get(USERS, resolver)]).ask(USERS)
      assert.equal(response.status, 500)
      assert.match((await response.json()).message, message)
      const [, summary, error] = logged.mock.calls[0].arguments
      assert.match(summary, /GET https:\/\/api\.test\/users, declared at .*bad-input\.test\.js:\d+/)
      assert.ok(error instanceof StandinError)
      assert.equal(error.code, 'ERR_STANDIN_INVALID_RESPONSE')
    })
  }
})

test('a refused call changes nothing', () => {
  const realFetch = globalThis.fetch
  const server = setupServer(...handlers)
  assert.throws(() => server.use(http.get('/new', ok), null), StandinError)
  assert.throws(() => server.resetHandlers(http.get('/new', ok), null), StandinError)
  assert.throws(() => server.listen({ only: ['/:'] }), StandinError)
  assert.deepEqual(server.listHandlers(), handlers)
  assert.equal(globalThis.fetch, realFetch)
})

test('a query in a path draws a warning that says what to do', (t) => {
  const warned = t.mock.method(console, 'warn', () => {})
  http.get('/users?page=2', ok)
  assert.match(
    warned.mock.calls[0].arguments[0],
    /GET \/users\?page=2 is ignored.*\{ query: \{"page":"2"\} \}/,
  )
})

test('an unknown event draws a warning that lists the known ones, which draw none', (t) => {
  const warned = t.mock.method(console, 'warn', () => {}).mock
  const { events } = setupServer()
  assert.equal(events.on('request:started', ok), events)
  const [, list] = /"request:started" is not an event. Use (.*)\.$/.exec(
    warned.calls[0].arguments[0],
  )
  assert.match(list, /^request:start, .*unhandledException.*, \*$/)
  for (const name of list.split(', ')) events.on(name, ok)
  assert.equal(warned.callCount(), 1)
})

test('statusCode in place of status draws a warning, and gives 200 as in msw', (t) => {
  const warned = t.mock.method(console, 'warn', () => {}).mock
  assert.equal(HttpResponse.json({}, { statusCode: 404 }).status, 200)
  assert.match(warned.calls[0].arguments[0], /ignores "statusCode". Use "status"/)
  assert.equal(HttpResponse.json({}, { status: 404, statusCode: 404 }).status, 404)
  assert.equal(warned.callCount(), 1)
})
