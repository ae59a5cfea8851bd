import assert from 'node:assert/strict'

export function responses(library) {
  const { rest, context: ctx, response: res, compose, createResponseComposition } = library
  const answering = (...transformers) => rest.get('*', () => res(...transformers))
  const bodyCase =
    (transformer, type, body) =>
    async ({ mock, send }) => {
      mock(answering(transformer))
      const response = await send('/')
      assert.deepEqual([response.headers.get('content-type'), await response.text()], [type, body])
    }

  return {
    async 'res() alone is an empty 200'({ mock, send }) {
      const { headers, ...fields } = await res()
      assert.deepEqual(fields, library.defaultResponse)
      assert.deepEqual(headers.all(), { 'x-powered-by': 'msw' })
      mock(answering())
      const response = await send('/')
      assert.deepEqual(
        [response.status, response.statusText, await response.text()],
        [200, 'OK', ''],
      )
    },
    'ctx.json': bodyCase(ctx.json({ a: 'é' }), 'application/json', '{"a":"é"}'),
    'ctx.json of nothing': bodyCase(ctx.json(undefined), 'application/json', ''),
    'ctx.text': bodyCase(ctx.text('plain'), 'text/plain', 'plain'),
    'ctx.xml': bodyCase(ctx.xml('<a/>'), 'text/xml', '<a/>'),
    'ctx.body': bodyCase(ctx.body(Buffer.from('bytes')), null, 'bytes'),
    async 'ctx.status, with the standard text or another'({ mock, send }) {
      mock(
        rest.get('*/own', () => res(ctx.status(403, 'No'))),
        answering(ctx.status(404)),
      )
      const heads = [await send('/own'), await send('/')].map(
        (it) => `${it.status} ${it.statusText}`,
      )
      assert.deepEqual(heads, ['403 No', '404 Not Found'])
    },
    async 'ctx.set appends, and transformers run from right to left'({ mock, send }) {
      mock(
        answering(
          ctx.status(201),
          ctx.set({ a: ['1', '2'], b: 'x' }),
          ctx.set('b', 'y'),
          ctx.status(500),
        ),
      )
      const { status, headers } = await send('/')
      assert.deepEqual([status, headers.get('a'), headers.get('b')], [201, '1, 2', 'y, x'])
    },
    async 'ctx.cookie serialises its options'() {
      const options = { path: '/', httpOnly: true, maxAge: 5.5, sameSite: true, secure: true }
      const { headers } = await res(ctx.cookie('a', 'b c', options))
      assert.deepEqual(headers.get('set-cookie').split('; ').sort(), [
        'HttpOnly',
        'Max-Age=5',
        'Path=/',
        'SameSite=Strict',
        'Secure',
        'a=b%20c',
      ])
    },
    async 'ctx.cookie writes what a browser might ignore'() {
      for (const [args, expected] of [
        [['a', 'b', { sameSite: 'none' }], 'a=b; SameSite=None'],
        [['__Host-a', 'b'], '__Host-a=b'],
        [['a', 'b', { domain: 'app.test:3000' }], 'a=b; Domain=app.test:3000'],
        [['a', '{"b": 1}', { encode: String }], 'a={"b": 1}'],
        [['a', 'b;', { maxAge: 1e9 }], 'a=b%3B; Max-Age=1000000000'],
        [
          ['a', '', { maxAge: 0, expires: new Date(0) }],
          'a=; Max-Age=0; Expires=Thu, 01 Jan 1970 00:00:00 GMT',
        ],
      ]) {
        assert.equal((await res(ctx.cookie(...args))).headers.get('set-cookie'), expected)
      }
    },
    async 'a cookie holds for the whole origin'({ mock, text }) {
      mock(
        rest.get('*/auth/login', () => res(ctx.cookie('id', '7'))),
        rest.get('*/me', (req) => res(ctx.text(req.cookies.id))),
      )
      await text('/auth/login')
      assert.equal(await text('/me'), '7')
    },
    async 'ctx.delay sets the delay'() {
      const delays = [undefined, 'real', 0, 30, 'infinite'].map(
        async (it) => (await res(ctx.delay(it))).delay,
      )
      assert.deepEqual(await Promise.all(delays), [5, 5, 0, 30, 2 ** 31 - 1])
      await assert.rejects(res(ctx.delay('soon')), /"soon"/)
      await assert.rejects(res(ctx.delay(2 ** 32)), /4294967296/)
    },
    async 'a delayed response comes after a timer that is due sooner'({ mock, text }) {
      let isDue = false
      mock(rest.get('*', () => (setTimeout(() => (isDue = true), 20), res(ctx.delay(40)))))
      await text('/')
      assert.ok(isDue)
    },
    async 'a fake clock does not hold a delayed response back'({ t, mock, text }) {
      mock(answering(ctx.delay(1), ctx.text('late')))
      t.mock.timers.enable({ apis: ['setTimeout'] })
      assert.equal(await text('/'), 'late')
    },
    async 'custom transformers may be async, composed or falsy'({ mock, text }) {
      const append = (suffix) => async (built) => ({ ...built, body: built.body + suffix })
      mock(answering(false, compose(append('c'), append('b')), null, ctx.text('a')))
      assert.equal(await text('/'), 'abc')
      assert.equal(
        compose(
          (it) => `${it}a`,
          (it) => `${it}b`,
        )(''),
        'ba',
      )
    },
    async 'a custom composition has the last word'({ mock, send }) {
      const custom = createResponseComposition({ status: 201 }, [ctx.set('by', 'default')])
      mock(rest.get('*', () => custom(ctx.set('by', 'own'))))
      const { status, headers } = await send('/')
      assert.deepEqual([status, headers.get('by')], [201, 'own, default'])
    },
    async 'res.networkError fails the request with its message'({ mock, send }) {
      mock(rest.get('*', () => void res.networkError('Cable cut')))
      await assert.rejects(send('/'), (error) => {
        const { name, message } = error.cause ?? error
        assert.deepEqual([name, message], ['NetworkError', 'Cable cut'])
        return true
      })
    },
  }
}
