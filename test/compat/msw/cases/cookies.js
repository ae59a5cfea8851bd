import assert from 'node:assert/strict'

export function cookies({ http, HttpResponse }) {
  const handlers = () => [
    http.post('*', async ({ request }) => {
      return new HttpResponse(null, { headers: { 'set-cookie': await request.text() } })
    }),
    http.get('*', ({ cookies }) => HttpResponse.json(cookies.id ?? null)),
  ]
  const setting = (body) => ({ method: 'POST', body })

  return {
    async 'the Cookie header is parsed and decoded'({ mock, json }) {
      mock(http.get('*', ({ cookies }) => HttpResponse.json(cookies)))
      const headers = { cookie: 'a=1; b=caf%C3%A9' }
      assert.deepEqual(await json('/', { headers }), { a: '1', b: 'café' })
    },

    async 'a mocked cookie comes back, and outlives resetHandlers'({ mock, text, json }) {
      const server = mock(...handlers())
      await text('/', setting('id=1; HttpOnly'))
      assert.equal(await json('/'), '1')
      await text('/', setting('id=2'))
      server.resetHandlers()
      assert.equal(await json('/'), '2')
    },

    async 'a cookie stays with its host, or its Domain'({ mock, text, json, origin }) {
      mock(...handlers())
      const sibling = origin.replace('api.', 'www.')
      await text('/', setting('id=host'))
      assert.equal(await json(sibling), null)
      await text('/', setting(`id=site; Domain=${origin.replace('http://api.', '')}`))
      assert.deepEqual([await json(sibling), await json('http://other.test')], ['site', null])
    },

    async 'a cookie stays under its path'({ mock, text, json }) {
      mock(...handlers())
      await text('/', setting('id=1; Path=/a'))
      assert.deepEqual([await json('/a/b'), await json('/ab'), await json('/')], ['1', null, null])
    },

    async 'an expired cookie is gone'({ mock, text, json }) {
      mock(...handlers())
      for (const expiry of ['Max-Age=0', 'Expires=Thu, 01 Jan 1970 00:00:00 GMT']) {
        await text('/', setting('id=1'))
        await text('/', setting(`id=1; ${expiry}`))
        assert.equal(await json('/'), null)
      }
    },
  }
}
