import assert from 'node:assert/strict'

export function server({ http, HttpResponse }) {
  const answer = (text, options) => http.get('*', () => HttpResponse.text(text), options)

  return {
    async 'use puts handlers in front, in their order'({ mock, text }) {
      const [initial, a, b, c] = ['initial', 'a', 'b', 'c'].map((name) => answer(name))
      const server = mock(initial)
      server.use(a)
      server.use(b, c)
      assert.equal(await text('/'), 'b')
      const positions = server.listHandlers().map((it) => [b, c, a, initial].indexOf(it))
      assert.deepEqual(positions, [0, 1, 2, 3])
      assert.ok(Object.isFrozen(server.listHandlers()))
    },

    async 'resetHandlers drops what use added'({ mock, text }) {
      const server = mock(answer('initial'))
      server.use(answer('override'))
      server.resetHandlers()
      assert.equal(await text('/'), 'initial')
    },

    async 'handlers given to resetHandlers become the initial ones'({ mock, text }) {
      const server = mock(answer('initial'))
      server.resetHandlers(answer('next'))
      server.use(answer('override'))
      server.resetHandlers()
      assert.deepEqual([await text('/'), server.listHandlers().length], ['next', 1])
    },

    async 'restoreHandlers revives a once handler, and resetHandlers does not'({ mock, texts }) {
      const server = mock(answer('once', { once: true }), answer('always'))
      assert.deepEqual(await texts('/', '/'), ['once', 'always'])
      server.resetHandlers()
      assert.deepEqual(await texts('/'), ['always'])
      server.restoreHandlers()
      assert.deepEqual(await texts('/', '/'), ['once', 'always'])
    },

    async 'listen accepts quiet, as start does'({ listen, text }) {
      listen({ onUnhandledRequest: 'error', quiet: true }, answer('mocked'))
      assert.equal(await text('/'), 'mocked')
    },

    'an array of handlers is refused'({ mock }) {
      assert.throws(() => mock([answer('')]), /spread/i)
      assert.throws(() => mock().use([answer('')]), /spread/i)
    },

    async 'boundaries that run at once keep their overrides apart'({ mock, text }) {
      const server = mock(answer('initial'))
      const bothReady = Promise.withResolvers()
      const within = server.boundary(async (name) => {
        server.use(answer(name))
        await bothReady.promise
        return text('/')
      })
      const pending = [within('a'), within('b')]
      bothReady.resolve()
      assert.deepEqual(await Promise.all([...pending, text('/')]), ['a', 'b', 'initial'])
    },

    async 'a boundary starts from the handlers around it, and resets to them'({ mock, text }) {
      const server = mock(answer('initial'))
      await server.boundary(async () => {
        server.use(answer('outer'))
        await server.boundary(async () => {
          assert.equal(await text('/'), 'outer')
          server.use(answer('inner'))
          assert.equal(await text('/'), 'inner')
          server.resetHandlers()
          assert.equal(await text('/'), 'outer')
        })()
        assert.equal(server.listHandlers().length, 2)
      })()
      assert.equal(await text('/'), 'initial')
    },

    async 'close gives the network back, and listen takes it again'({ mock, text, startReal }) {
      const real = await startReal()
      const server = mock(answer('mocked'))
      assert.throws(() => server.listen())
      server.close()
      server.close()
      assert.match(await text(real.origin), /"real":true/)
      server.listen()
      assert.equal(await text(real.origin), 'mocked')
    },
  }
}
