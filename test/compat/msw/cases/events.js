import assert from 'node:assert/strict'

const NAMES = [
  'request:start',
  'request:match',
  'request:unhandled',
  'request:end',
  'response:mocked',
  'response:bypass',
  'unhandledException',
]

/** Records every event. `until` waits for one, since some come after the client has its answer. */
export function recordEvents(server) {
  const names = []
  const first = Object.fromEntries(NAMES.map((name) => [name, Promise.withResolvers()]))
  for (const name of NAMES) {
    server.events.on(name, (event) => {
      names.push(name)
      first[name].resolve(event)
    })
  }
  return { names, until: (name) => first[name].promise }
}

export function events({ http, HttpResponse, passthrough }) {
  const ok = () => http.all('*', () => HttpResponse.text('mocked'))

  return {
    async 'a mocked request'({ mock, text, origin }) {
      const { names, until } = recordEvents(
        mock(http.post('*', ({ requestId }) => HttpResponse.text(requestId))),
      )
      const id = await text('/a', { method: 'POST', body: 'sent' })
      assert.equal(await (await until('response:mocked')).response.text(), id)
      assert.deepEqual(names, ['request:start', 'request:match', 'request:end', 'response:mocked'])
      for (const name of names) {
        const { request, requestId } = await until(name)
        assert.deepEqual([request.url, requestId], [`${origin}/a`, id])
      }
      assert.equal(await (await until('request:start')).request.clone().text(), 'sent')
      assert.notEqual(await text('/a', { method: 'POST' }), id)
    },

    async 'a mocked response has the URL of its request'({ mock, text, origin }) {
      const { until } = recordEvents(mock(ok()))
      await text('/a?b')
      assert.equal((await until('response:mocked')).response.url, `${origin}/a?b`)
    },

    async 'an unhandled request'({ listen, json, startReal }) {
      const real = await startReal()
      const { names, until } = recordEvents(listen({ onUnhandledRequest: 'bypass' }))
      const body = await json(real.origin)
      assert.deepEqual(await (await until('response:bypass')).response.json(), body)
      assert.deepEqual(names, [
        'request:start',
        'request:unhandled',
        'request:end',
        'response:bypass',
      ])
    },

    async passthrough({ mock, text, startReal }) {
      const real = await startReal()
      const { names, until } = recordEvents(mock(http.get('*', passthrough)))
      await Promise.all([text(real.origin), until('response:bypass')])
      assert.deepEqual(names, ['request:start', 'request:match', 'request:end', 'response:bypass'])
    },

    async 'a handler that returns nothing'({ mock, text, startReal }) {
      const real = await startReal()
      const { names, until } = recordEvents(mock(http.get('*', () => {})))
      await Promise.all([text(real.origin), until('response:bypass')])
      assert.deepEqual(names, ['request:start', 'request:match', 'request:end', 'response:bypass'])
    },

    async 'a thrown error'({ mock, text, origin }) {
      const error = new Error('broken')
      const { until } = recordEvents(mock(http.get('*', () => Promise.reject(error))))
      await text('/')
      const event = await until('unhandledException')
      assert.equal(event.error, error)
      assert.equal(event.request.url, `${origin}/`)
    },

    async 'a listener that throws keeps the request in'({ listen, send, startReal }) {
      const real = await startReal()
      const { events } = listen({ onUnhandledRequest: 'bypass' }, http.get('*/known', passthrough))
      const paths = { 'request:start': '/', 'request:match': '/known', 'request:unhandled': '/' }
      for (const [name, path] of Object.entries(paths)) {
        events.on(name, () => assert.fail(name))
        const response = await send(real.origin + path)
        assert.deepEqual([response.status, (await response.json()).message], [500, name])
        events.removeAllListeners()
      }
      assert.deepEqual(real.requests, [])
    },

    async 'listeners can be removed'({ mock, text }) {
      const { events } = mock(ok())
      const heard = []
      const [a, b, c] = ['a', 'b', 'c'].map((name) => () => heard.push(name))
      events.on('request:start', a)
      events.on('request:start', b)
      events.on('request:match', c)
      const heardAfter = async () => (await text('/'), heard.splice(0))
      events.removeListener('request:start', a)
      assert.deepEqual(await heardAfter(), ['b', 'c'])
      events.removeAllListeners('request:start')
      assert.deepEqual(await heardAfter(), ['c'])
      events.removeAllListeners()
      assert.deepEqual(await heardAfter(), [])
    },
  }
}
