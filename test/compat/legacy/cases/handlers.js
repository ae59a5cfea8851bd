import assert from 'node:assert/strict'
import { postJson } from '../bodies.js'

export function handlers(library) {
  const { rest, context: ctx, response: res, RequestHandler, RestHandler, MockedRequest } = library
  const always = (text) => rest.all('*', () => res(ctx.text(text)))
  const once = (text) => rest.all('*', () => res.once(ctx.text(text)))

  return {
    async 'each verb answers its own method'({ mock, send }) {
      const verbs = ['head', 'get', 'post', 'put', 'delete', 'patch', 'options']
      assert.deepEqual(Object.keys(rest), ['all', ...verbs])
      mock(...verbs.map((verb) => rest[verb]('*', () => res(ctx.set('verb', verb)))))
      for (const verb of verbs) {
        const { headers } = await send('/', { method: library.RESTMethods[verb.toUpperCase()] })
        assert.equal(headers.get('verb'), verb)
      }
    },
    async 'paths are matched as strings and as RegExps'({ mock, origin, texts }) {
      const echo = (req) => res(ctx.json(req.params))
      mock(rest.get(`${origin}/users/:id`, echo), rest.get(/posts\/(\d+)$/, echo))
      assert.deepEqual(await texts('/users/1/?a=b', '/posts/2', '/users'), [
        '{"id":"1"}',
        '{"0":"2"}',
        'failed',
      ])
    },
    async 'a resolver that returns nothing leaves the request to the next'({ mock, text }) {
      const seen = []
      mock(
        rest.post('*', async (req) => void seen.push(await req.json())),
        rest.post('*', async (req) => res(ctx.text(await req.json()))),
      )
      assert.deepEqual([await text('/', postJson('sent')), seen], ['sent', ['sent']])
    },
    async 'res.once retires the handler until restoreHandlers'({ mock, texts }) {
      const handler = once('once')
      const server = mock(handler, always('always'))
      assert.deepEqual([await texts('/', '/'), handler.shouldSkip], [['once', 'always'], true])
      server.resetHandlers()
      assert.deepEqual(await texts('/'), ['always'])
      server.restoreHandlers()
      assert.equal(handler.shouldSkip, false)
      assert.deepEqual(await texts('/', '/'), ['once', 'always'])
    },
    async 'a handler is retired only by the response that is once'({ mock, texts }) {
      const respond = (req) => (req.url.pathname === '/last' ? res.once : res)(ctx.text('mine'))
      const server = mock(rest.get('*', respond), always('next'))
      assert.deepEqual(await texts('/', '/last', '/'), ['mine', 'mine', 'next'])
      server.restoreHandlers()
      assert.deepEqual(await texts('/', '/'), ['mine', 'mine'])
    },
    async 'of two requests at once, one gets res.once'({ mock, text }) {
      const both = Promise.withResolvers()
      let waiting = 0
      const respond = async () => {
        if (++waiting === 2) both.resolve()
        await both.promise
        return res.once(ctx.text('once'))
      }
      mock(rest.get('*', respond), always('always'))
      assert.deepEqual((await Promise.all([text('/'), text('/')])).sort(), ['always', 'once'])
    },
    async 'markAsSkipped switches a handler off and on'({ mock, texts }) {
      const handler = always('first')
      handler.markAsSkipped()
      mock(handler, always('second'))
      assert.deepEqual(await texts('/', '/'), ['second', 'second'])
      handler.markAsSkipped(false)
      assert.deepEqual(await texts('/'), ['first'])
    },
    async 'a generator steps, and its last response sticks'({ mock, texts }) {
      const server = mock(
        rest.get('*', function* () {
          yield res(ctx.text('1'))
          yield
          yield res(ctx.text('2'))
        }),
        always('next'),
      )
      assert.deepEqual(await texts('/', '/', '/', '/'), ['1', 'next', '2', '2'])
      server.resetHandlers()
      assert.deepEqual(await texts('/'), ['2'])
    },
    async 'a handler can be run by hand'() {
      const handler = rest.post('/users/:id', (req) => res(ctx.json([req.params.id, req.body])))
      const request = new MockedRequest(new URL('https://api.test/users/1'), {
        method: 'POST',
        headers: { 'content-type': 'application/json' },
        body: new TextEncoder().encode('{"a":1}').buffer,
      })
      const page = { baseUrl: 'https://api.test' }
      assert.ok(handler instanceof RestHandler && handler instanceof RequestHandler)
      assert.deepEqual([handler.test(request), handler.test(request, page)], [false, true])
      assert.equal(await handler.run(request), null)
      const result = await handler.run(request, page)
      assert.deepEqual(Object.keys(result), ['handler', 'parsedResult', 'request', 'response'])
      assert.equal(result.response.body, '["1",{"a":1}]')
      const { header, method, path } = handler.info
      assert.deepEqual([header, method, path], ['POST /users/:id', 'POST', '/users/:id'])
    },
    async 'a subclass matches in its own way'({ mock, text }) {
      class RpcHandler extends RequestHandler {
        constructor(procedure, resolver) {
          super({ info: { header: procedure }, ctx: { result: ctx.json }, resolver })
        }
        parse = (request) => request.body
        predicate = (_, call) => call?.procedure === this.info.header
        getPublicRequest = (request, call) => Object.assign(request.clone(), { args: call.args })
        log() {}
      }
      mock(
        new RpcHandler('add', ({ args }, _, own) => res(own.result(args[0] + args[1]))),
        always('other'),
      )
      assert.equal(await text('/', postJson({ procedure: 'add', args: [1, 2] })), '3')
      assert.equal(await text('/', postJson({ procedure: 'other' })), 'other')
    },
    async 'SetupApi and handleRequest make a mock of your own'() {
      class Bridge extends library.SetupApi {
        ask(path, onUnhandledRequest) {
          const request = new MockedRequest(new URL(path, 'https://api.test'))
          return library.handleRequest(
            request,
            this.currentHandlers,
            { onUnhandledRequest },
            this.emitter,
            {
              resolutionContext: { baseUrl: 'https://api.test' },
              transformResponse: ({ body }) => ({ body }),
            },
          )
        }
      }
      const bridge = new Bridge(rest.get('/a', () => res(ctx.text('initial'))))
      const names = []
      for (const name of ['start', 'match', 'unhandled', 'end']) {
        bridge.events.on(`request:${name}`, () => names.push(name))
      }
      bridge.use(once('once'))
      assert.deepEqual(
        [await bridge.ask('/a'), await bridge.ask('/a')],
        [{ body: 'once' }, { body: 'initial' }],
      )
      names.length = 0
      bridge.restoreHandlers()
      assert.deepEqual(
        [await bridge.ask('/b'), await bridge.ask('/b', 'bypass')],
        [{ body: 'once' }, undefined],
      )
      assert.deepEqual(names, ['start', 'match', 'end', 'start', 'unhandled', 'end'])
      await assert.rejects(bridge.ask('/b', 'error'))
    },
    'matchRequestUrl and cleanUrl'() {
      const { matches, params } = library.matchRequestUrl(
        new URL('https://api.test/a/1'),
        '/a/:id',
        'https://api.test',
      )
      assert.deepEqual([matches, { ...params }], [true, { id: '1' }])
      assert.deepEqual(['/a?b#c', '/a#c'].map(library.cleanUrl), ['/a', '/a'])
    },
  }
}
