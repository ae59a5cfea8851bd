import assert from 'node:assert/strict'
import { postJson } from '../bodies.js'

export function server({ rest, graphql, context: ctx, response: res }) {
  const answer = (text) => rest.all('*', () => res(ctx.text(text)))
  const next = ({ events }, name) =>
    new Promise((resolve) => events.on(name, (...args) => resolve(args)))

  return {
    async 'use, resetHandlers and listHandlers'({ mock, text }) {
      const [initial, added] = [answer('initial'), answer('added')]
      const server = mock(initial)
      server.use(added)
      assert.deepEqual([await text('/'), server.listHandlers()], ['added', [added, initial]])
      server.resetHandlers()
      assert.equal(await text('/'), 'initial')
      server.resetHandlers(added)
      assert.equal(await text('/'), 'added')
    },
    async 'listen may be called twice'({ mock, text }) {
      mock(answer('mocked')).listen({ onUnhandledRequest: 'error' })
      assert.equal(await text('/'), 'mocked')
    },
    'printHandlers lists them'({ mock, printed }) {
      mock(
        rest.get('/a%s', () => {}),
        graphql.query('A', () => {}),
      ).printHandlers()
      assert.deepEqual(
        printed.log.map((entry) => /\[(rest|graphql)\] [ -~]*/.exec(entry)[0]),
        ['[rest] GET /a%s', '[graphql] query A (origin: *)'],
      )
    },
    async 'listeners get the request, with its body, before the client gets the response'({
      mock,
      send,
    }) {
      const { events } = mock(answer('mocked'))
      const calls = []
      for (const name of ['request:start', 'request:match', 'request:end']) {
        events.on(name, (req) => calls.push([name, req.body, req.id]))
      }
      events.on('response:mocked', ({ status, headers, body }, id) =>
        calls.push([status, headers.get('content-type'), body, id]),
      )
      await send('/', postJson({ a: 1 }))
      const id = calls[0][2]
      assert.deepEqual(calls, [
        ['request:start', { a: 1 }, id],
        ['request:match', { a: 1 }, id],
        ['request:end', { a: 1 }, id],
        [200, 'text/plain', 'mocked', id],
      ])
    },
    async 'a request that goes out is reported with its real response'({
      listen,
      text,
      startReal,
    }) {
      const real = await startReal()
      const server = listen({ onUnhandledRequest: 'bypass' })
      const events = Promise.all([
        next(server, 'request:unhandled'),
        next(server, 'response:bypass'),
      ])
      await text(real.origin)
      const [[req], [response, id]] = await events
      assert.deepEqual([response.status, JSON.parse(response.body).real, id], [200, true, req.id])
    },
    async 'unhandledException gives the error, then the request'({ mock, texts }) {
      const bug = new Error('bug')
      const event = next(mock(rest.get('*', () => Promise.reject(bug))), 'unhandledException')
      await texts('/broken')
      const [error, req] = await event
      assert.deepEqual([error, req.url.pathname], [bug, '/broken'])
    },
    async 'listeners can be removed'({ t, mock, text }) {
      const { events } = mock(answer(''))
      const [removed, cleared, kept] = [t.mock.fn(), t.mock.fn(), t.mock.fn()]
      events.on('request:start', removed)
      events.on('request:start', kept)
      events.on('request:end', cleared)
      events.removeListener('request:start', removed)
      events.removeAllListeners('request:end')
      await text('/')
      assert.deepEqual(
        [removed, cleared, kept].map((it) => it.mock.callCount()),
        [0, 0, 1],
      )
    },
    async 'onUnhandledRequest gets the request and decides with print'({
      listen,
      send,
      printed,
      startReal,
    }) {
      const real = await startReal()
      const finished = []
      listen({
        onUnhandledRequest(req, print) {
          print[req.body.call]?.()
          finished.push(req.url.pathname)
        },
      })
      const call = (name) => send(`${real.origin}/${name}`, postJson({ call: name }))
      await call('nothing')
      assert.deepEqual(printed.warn, [])
      await call('warning')
      assert.match(printed.warn.join(), /POST .*\/warning/)
      await assert.rejects(call('error'))
      assert.match(printed.error.join(), /POST .*\/error/)
      assert.deepEqual(finished, ['/nothing', '/warning'])
      assert.deepEqual(real.requests, ['POST /nothing', 'POST /warning'])
    },
  }
}
