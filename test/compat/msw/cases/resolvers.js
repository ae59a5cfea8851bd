import assert from 'node:assert/strict'

export function resolvers({ http, HttpResponse, RequestHandler, delay, getResponse }) {
  const reply = (text) => HttpResponse.text(text)
  const say = (text) => () => reply(text)
  const fallback = () => http.all('*', say('fallback'))
  const turn = () => new Promise(setImmediate)

  function* steps() {
    yield reply('one')
    yield reply('two')
    return reply('done')
  }

  return {
    async 'a resolver gets the request, in fields that can be spread'({ mock, json, origin }) {
      mock(
        http.post('*', async (info) => {
          const { request, requestId, ...rest } = { ...info }
          const { method, url, headers } = request
          const fields = [typeof requestId, ...Object.keys(rest).sort()]
          return HttpResponse.json([method, url, headers.get('x-a'), await request.json(), fields])
        }),
      )
      assert.deepEqual(
        await json('/a?b', { method: 'POST', headers: { 'x-a': '1' }, body: '"é"' }),
        ['POST', `${origin}/a?b`, '1', 'é', ['string', 'cookies', 'finalize', 'params']],
      )
    },

    async 'returning nothing falls through, with any header edits'({ mock, text }) {
      mock(
        http.get('*', ({ request }) => void request.headers.set('x-user', 'ada')),
        http.get('*', async () => {}),
        ...[null, false, 0, ''].map((falsy) => http.get('*', () => falsy)),
        http.get('*', ({ request }) => reply(request.headers.get('x-user'))),
      )
      assert.equal(await text('/'), 'ada')
    },

    async 'a once handler answers one request'({ mock, texts }) {
      const once = http.get('*/a', say('once'), { once: true })
      mock(once, fallback())
      assert.deepEqual([await texts('/b'), once.isUsed], [['fallback'], false])
      assert.deepEqual([await texts('/a', '/a'), once.isUsed], [['once', 'fallback'], true])
    },

    async 'even among requests sent at the same time'({ mock, text }) {
      mock(
        http.get('*', () => turn().then(say('once')), { once: true }),
        fallback(),
      )
      const answers = await Promise.all([text('/'), text('/'), text('/')])
      assert.deepEqual(answers.sort(), ['fallback', 'fallback', 'once'])
    },

    async 'a generator answers in turn and repeats its last response'({ mock, texts }) {
      mock(http.get('*', steps))
      assert.deepEqual(await texts('/', '/', '/', '/', '/'), ['one', 'two', 'done', 'done', 'done'])
    },

    async 'an async generator may fall through, and end without a return'({ mock, texts }) {
      mock(
        http.get('*', async function* () {
          yield
          yield reply('last')
        }),
        fallback(),
      )
      assert.deepEqual(await texts('/', '/', '/', '/'), ['fallback', 'last', 'last', 'last'])
    },

    async 'a once generator steps aside when it has finished'({ mock, texts }) {
      const server = mock(http.get('*', steps, { once: true }), fallback())
      assert.deepEqual(await texts('/', '/', '/', '/'), ['one', 'two', 'done', 'fallback'])
      server.restoreHandlers()
      assert.deepEqual(await texts('/'), ['one'])
    },

    async 'a generator that throws goes back to its last response'({ mock, texts }) {
      mock(
        http.get('*', function* () {
          yield reply('one')
          throw reply('thrown')
        }),
      )
      assert.deepEqual(await texts('/', '/', '/'), ['one', 'thrown', 'one'])
    },

    async 'resetHandlers starts a generator again'({ mock, texts }) {
      const server = mock(http.get('*', steps))
      await texts('/')
      server.resetHandlers()
      assert.deepEqual(await texts('/', '/'), ['one', 'two'])
    },

    async 'any iterable is a sequence of responses'({ mock, texts }) {
      mock(
        http.get('*/array', () => [reply('one'), reply('two')]),
        http.get('*/object', () => ({ [Symbol.iterator]: steps })),
      )
      assert.deepEqual(await texts('/array', '/array', '/array'), ['one', 'two', 'two'])
      assert.deepEqual(await texts('/object', '/object'), ['one', 'two'])
    },

    async 'a thrown response is the response'({ mock, send, printed }) {
      mock(
        http.get('*', async () => {
          throw HttpResponse.text('no', { status: 401 })
        }),
      )
      const response = await send('/')
      assert.deepEqual([response.status, await response.text(), printed.error], [401, 'no', []])
    },

    async 'a thrown error gives a 500 and logs its stack'({ mock, send, printed }) {
      const error = new RangeError('out of stock')
      mock(
        http.get('*', () => Promise.reject(error)),
        fallback(),
      )
      const response = await send('/')
      assert.deepEqual([response.status, response.statusText], [500, 'Unhandled Exception'])
      const { name, message, stack } = error
      assert.deepEqual(await response.json(), { name, message, stack })
      assert.match(printed.error.join(), /RangeError: out of stock\n.*resolvers\.js/)
    },

    async 'finalize runs its callbacks, the latest first'({ mock, text }) {
      const order = []
      const finished = Promise.withResolvers()
      mock(
        http.get('*', ({ finalize }) => {
          finalize(() => finished.resolve(order.push('first')))
          finalize(() => order.push('second'))
          return reply('ok')
        }),
      )
      await Promise.all([text('/'), finished.promise])
      assert.deepEqual(order, ['second', 'first'])
    },

    async 'and they are over before an answer with no body arrives'({ mock, send }) {
      const outcomes = [
        () => new HttpResponse(null, { status: 204 }),
        () => HttpResponse.error(),
        () => assert.fail('broken'),
      ]
      const server = mock()
      for (const outcome of outcomes) {
        let isUnlocked = false
        server.use(
          http.get('*', ({ finalize }) => {
            finalize(() => delay(20).then(() => (isUnlocked = true)))
            return outcome()
          }),
        )
        await send('/').catch(() => {})
        assert.ok(isUnlocked, String(outcome))
      }
    },

    async 'they run when fetch is aborted, though the resolver never returns'({ mock, origin }) {
      const aborter = new AbortController()
      const cleaned = Promise.withResolvers()
      mock(
        http.get('*', async ({ finalize }) => {
          finalize(cleaned.resolve)
          await turn()
          aborter.abort()
          await new Promise(() => {})
        }),
      )
      await assert.rejects(fetch(origin, { signal: aborter.signal }), { name: 'AbortError' })
      await cleaned.promise
    },

    async "a generator's finally runs on a reset, and not on an abort"({ mock, origin }) {
      const ended = []
      const server = mock(
        http.get('*/kept', function* ({ finalize }) {
          finalize(() => ended.push('finalize'))
          try {
            for (;;) yield reply('')
          } finally {
            ended.push('kept')
          }
        }),
      )
      server.use(
        http.get('*/removed', async function* () {
          try {
            for (;;) yield reply('')
          } finally {
            ended.push('removed')
          }
        }),
      )
      const aborter = new AbortController()
      for (const path of ['/kept', '/removed']) {
        await (await fetch(origin + path, { signal: aborter.signal })).text()
      }
      aborter.abort()
      await turn()
      assert.deepEqual(ended, [])
      server.resetHandlers()
      await turn()
      assert.deepEqual(ended.filter((it) => it !== 'finalize').sort(), ['kept', 'removed'])
    },

    async 'a subclass of RequestHandler decides for itself'({ mock, text }) {
      class HeaderHandler extends RequestHandler {
        parse = async ({ request }) => ({ tag: request.headers.get('x-tag') })
        predicate = ({ parsedResult }) => parsedResult.tag !== null
        extendResolverArgs = ({ parsedResult }) => parsedResult
        log() {}
      }
      const resolver = ({ tag }) => reply(tag)
      mock(new HeaderHandler({ info: { header: 'tagged' }, resolver }), fallback())
      assert.equal(await text('/', { headers: { 'x-tag': 'mine' } }), 'mine')
      assert.equal(await text('/'), 'fallback')
    },

    async 'delay follows the clock'({ t }) {
      t.mock.timers.enable({ apis: ['setTimeout'] })
      const over = []
      for (const mode of [100, 'real', undefined, 'infinite']) {
        void delay(mode).then(() => over.push(mode))
      }
      const overAfter = async (milliseconds) => {
        t.mock.timers.tick(milliseconds)
        await turn()
        return over.splice(0)
      }
      assert.deepEqual(await overAfter(4), [])
      assert.deepEqual(await overAfter(1), ['real', undefined])
      assert.deepEqual(await overAfter(94), [])
      assert.deepEqual(await overAfter(1), [100])
      assert.deepEqual(await overAfter(24 * 60 * 60 * 1000), [])
      await assert.rejects(delay('soon'))
      await assert.rejects(delay(2 ** 31))
    },

    async 'a waiting resolver holds up no other request'({ mock, text }) {
      const gate = Promise.withResolvers()
      mock(
        http.get('*/slow', () => gate.promise.then(() => delay(1)).then(say('slow'))),
        fallback(),
      )
      const slow = text('/slow')
      gate.resolve(assert.equal(await text('/fast'), 'fallback'))
      assert.equal(await slow, 'slow')
    },

    async 'run gives back a request that can still be read'({ origin }) {
      const handler = http.post('*/:id', ({ request }) => request.text().then(reply))
      const request = new Request(`${origin}/7`, { method: 'POST', body: 'sent' })
      const result = await handler.run({ request, requestId: '1' })
      assert.deepEqual(
        [
          await result.request.text(),
          await result.response.text(),
          result.parsedResult.match.params.id,
        ],
        ['sent', 'sent', '7'],
      )
    },

    async 'getResponse needs no server'({ origin }) {
      const handlers = [http.get('*', () => {}), http.get('/users', say('users'), { once: true })]
      const ask = (context) => getResponse(handlers, new Request(`${origin}/users`), context)
      assert.equal(await ask(), undefined)
      assert.equal(await (await ask({ baseUrl: origin })).text(), 'users')
      assert.equal(await ask({ baseUrl: origin }), undefined)
    },
  }
}
