import assert from 'node:assert/strict'
import { post, postForm, postJson } from '../bodies.js'

export function requests({ rest, MockedRequest }) {
  /** The `req` that a resolver gets for one request. */
  async function capture({ mock, send }, url, init, path = '*') {
    let seen
    const server = mock(rest.all(path, (req, res) => ((seen = req), res())))
    await send(url, init)
    server.close()
    return seen
  }
  const bodyCase = (init, expected) => async (context) =>
    assert.deepEqual((await capture(context, '/', init)).body, expected)

  return {
    async 'req describes the request'(context) {
      const init = { method: 'PUT', headers: { 'x-trace': 'abc', cookie: 'name=a%20b' } }
      const req = await capture(context, '/users/caf%C3%A9?page=2', init, '*/users/:id')
      assert.ok(req instanceof MockedRequest && req.url instanceof URL)
      assert.equal(req.url.searchParams.get('page'), '2')
      assert.deepEqual({ ...req.params }, { 0: context.origin, id: 'café' })
      assert.deepEqual([req.method, req.cookies], ['PUT', { name: 'a b' }])
      assert.equal(req.headers.get('X-Trace'), 'abc')
      assert.equal(req.headers.all()['x-trace'], 'abc')
      assert.equal(req.headers.raw()['x-trace'], 'abc')
      assert.match(req.id, /^[\w-]+$/)
      const { cache, destination, integrity, keepalive, mode, priority, redirect, referrer } = req
      assert.deepEqual(
        [cache, destination, integrity, keepalive, mode, priority, redirect, referrer],
        ['default', '', '', false, 'cors', 'auto', 'follow', ''],
      )
      assert.deepEqual([req.credentials, req.referrerPolicy], ['same-origin', 'no-referrer'])
    },
    'the body of a GET is undefined': bodyCase({}, undefined),
    'any other empty body is empty text': bodyCase({ method: 'DELETE' }, ''),
    'JSON is parsed': bodyCase(postJson({ name: 'Zoë' }), { name: 'Zoë' }),
    'a JSON dialect is parsed': bodyCase(post('Application/HAL+JSON', '[1]'), [1]),
    'broken JSON stays text': bodyCase(post('application/json', '{a'), '{a'),
    'JSON sent as text stays text': bodyCase(post('text/plain', '{}'), '{}'),
    'a URL-encoded form stays text': bodyCase(
      post('application/x-www-form-urlencoded', 'a=1'),
      'a=1',
    ),
    'a broken form stays text': bodyCase(post('multipart/form-data; boundary=x', 'junk'), 'junk'),
    async 'a multipart form is parsed'(context) {
      const form = postForm(['tag', 'a'], ['tag', 'b'], ['sheet', '1,2', 'sheet.csv'])
      const { tag, sheet } = (await capture(context, '/', form)).body
      assert.deepEqual(
        [tag, sheet.name, sheet.type, await sheet.text()],
        [['a', 'b'], 'sheet.csv', 'text/csv', '1,2'],
      )
    },
    async 'json, text and arrayBuffer read the body'(context) {
      const req = await capture(context, '/', postJson(['é']))
      const [asText, asBytes] = [req.clone(), req.clone()]
      assert.equal(req.bodyUsed, false)
      assert.deepEqual([await req.json(), req.bodyUsed, req.body], [['é'], true, ['é']])
      assert.equal(await asText.text(), '["é"]')
      assert.deepEqual(Buffer.from(await asBytes.arrayBuffer()), Buffer.from('["é"]'))
    },
    async 'passthrough sends the request on, with its body'({ mock, json, startReal }) {
      const real = await startReal()
      mock(rest.post('*', (req) => req.body.go && req.passthrough()))
      assert.equal((await json(real.origin, postJson({ go: true }))).body, '{"go":true}')
    },
    async 'ctx.fetch patches a real response'({ mock, json, startReal }) {
      const real = await startReal()
      mock(
        rest.post('*', async (req, res, ctx) => {
          const original = await (await ctx.fetch(req)).json()
          const other = await (await ctx.fetch(real.origin, post('text/plain', 'other'))).json()
          return res(ctx.json([original.body, original.headers['content-type'], other.body]))
        }),
      )
      assert.deepEqual(await json(real.origin, postJson([1])), ['[1]', 'application/json', 'other'])
    },
  }
}
