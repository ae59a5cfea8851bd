import assert from 'node:assert/strict'

export function matching({ http, HttpResponse }) {
  const say = (text) => () => HttpResponse.text(text)
  const showParams = ({ params }) => HttpResponse.json(params)
  const VERBS = ['get', 'post', 'put', 'patch', 'delete', 'head', 'options']

  return {
    async 'each verb answers its own method, and all answers any'({ mock, send }) {
      const tag = (name) => () => new HttpResponse(null, { headers: { 'x-by': name } })
      mock(...VERBS.map((verb) => http[verb]('*/one', tag(verb))), http.all('*', tag('all')))
      const answerer = async (path, method) => (await send(path, { method })).headers.get('x-by')
      for (const verb of VERBS) {
        assert.equal(await answerer('/one', verb.toUpperCase()), verb)
        assert.equal(await answerer('/other', verb.toUpperCase()), 'all')
      }
      assert.equal(await answerer('/one', 'PURGE'), 'all')
      assert.deepEqual(Object.keys(http).sort(), ['all', ...VERBS].sort())
    },

    async 'a GET handler does not answer HEAD'({ mock, send }) {
      mock(http.get('*', say('get')))
      await assert.rejects(send('/', { method: 'HEAD' }))
    },

    async 'an absolute path needs its scheme, host and port'({ mock, texts }) {
      mock(http.get('https://a.test/x', say('plain')), http.get('https://a.test:81/x', say('port')))
      const urls = [
        'https://a.test/x',
        'https://a.test:81/x',
        'http://a.test/x',
        'https://b.test/x',
      ]
      assert.deepEqual(await texts(...urls), ['plain', 'port', 'failed', 'failed'])
    },

    async 'a relative path resolves against the page, and needs one'({ t, mock, texts, origin }) {
      mock(http.get('/users', say('root')), http.get('items', say('directory')))
      assert.deepEqual(await texts('/users'), ['failed'])
      globalThis.location = new URL(`${origin}/shop/page`)
      t.after(() => delete globalThis.location)
      const answers = await texts('/users', '/shop/items', 'http://other.test/users')
      assert.deepEqual(answers, ['root', 'directory', 'failed'])
    },

    async 'params are decoded, and wildcards are numbered'({ mock, json, origin }) {
      mock(http.get(`${origin}/:owner/files/*`, showParams), http.get('*/tags/:tag+', showParams))
      assert.deepEqual(await json('/caf%C3%A9/files/a/b.txt'), { owner: 'café', 0: 'a/b.txt' })
      assert.deepEqual(await json('/tags/a/b'), { 0: origin, tag: ['a', 'b'] })
    },

    async 'the query, case and one trailing slash are ignored'({ mock, texts }) {
      mock(http.get('*/users', say('yes')))
      const answers = await texts('/users?a=1', '/USERS', '/users/', '/users/1')
      assert.deepEqual(answers, ['yes', 'yes', 'yes', 'failed'])
    },

    async 'a query in a path is dropped with a warning'({ mock, text, printed }) {
      mock(http.get('*/users?page=1', say('any page')))
      assert.equal(await text('/users?page=2'), 'any page')
      assert.match(printed.warn.join(), /users\?page=1/)
    },

    async 'a RegExp sees the URL without its query'({ mock, json }) {
      mock(http.get(/^http:.*\/users\/(\d+)$/, showParams))
      assert.deepEqual(await json('/users/42?full=1'), { 0: '42' })
    },

    async 'a predicate sees the request and cookies, and may give params'({ mock, text }) {
      mock(
        http.get(({ cookies }) => cookies.role === 'admin', say('admin')),
        http.get(async ({ request }) => {
          const id = new URL(request.url).searchParams.get('id')
          return { matches: id !== null, params: { id } }
        }, showParams),
        http.get(() => true, showParams),
      )
      assert.equal(await text('/', { headers: { cookie: 'role=admin' } }), 'admin')
      assert.equal(await text('/?id=7'), '{"id":"7"}')
      assert.equal(await text('/'), '{}')
    },

    async 'the first match wins, however specific a later one is'({ mock, text }) {
      mock(http.get('*/users/:id', say('param')), http.get('*/users/me', say('literal')))
      assert.equal(await text('/users/me'), 'param')
    },

    'a handler describes itself'() {
      const { info, isUsed, kind } = http.post('/users/:id', say(''))
      assert.deepEqual(
        [info.header, info.method, info.path, isUsed, kind],
        ['POST /users/:id', 'POST', '/users/:id', false, 'request'],
      )
      assert.match(info.callFrame, /^file:.*matching\.js:\d+:\d+$/)
    },
  }
}
