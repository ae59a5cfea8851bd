import assert from 'node:assert/strict'

const encode = (text) => new TextEncoder().encode(text)

export function responses({ http, HttpResponse }) {
  /** Rows are [how it is made, body, Content-Type, Content-Length as it is made]. */
  const BODIES = [
    [() => HttpResponse.json({ a: 'é' }), '{"a":"é"}', 'application/json', '10'],
    [() => HttpResponse.json(null), 'null', 'application/json', '4'],
    [() => HttpResponse.json(), '', 'application/json', '0'],
    [() => HttpResponse.text('é🌍'), 'é🌍', 'text/plain', '6'],
    [() => HttpResponse.text(), '', 'text/plain', '0'],
    [() => HttpResponse.html('<p>'), '<p>', 'text/html', null],
    [() => HttpResponse.xml('<a/>'), '<a/>', 'text/xml', null],
    [() => HttpResponse.arrayBuffer(encode('ab').buffer), 'ab', 'application/octet-stream', '2'],
    [() => HttpResponse.json(1, { headers: { 'Content-Type': 'a/b' } }), '1', 'a/b', '1'],
    [() => new HttpResponse('plain'), 'plain', 'text/plain;charset=UTF-8', null],
    [() => new HttpResponse(new Blob(['blob'], { type: 'a/b' })), 'blob', 'a/b', null],
    [() => new HttpResponse(encode('bytes')), 'bytes', null, null],
    [() => new HttpResponse(), '', null, null],
    [() => new Response('standard'), 'standard', 'text/plain;charset=UTF-8', null],
    [() => Response.json([1]), '[1]', 'application/json', null],
  ]

  const bodyCases = BODIES.map(([make, body, type, length]) => [
    String(make).replace('() => ', ''),
    async ({ mock, send }) => {
      mock(http.get('*', make))
      const response = await send('/')
      assert.deepEqual([await response.text(), response.headers.get('content-type')], [body, type])
      assert.equal(make().headers.get('content-length'), length)
      assert.ok(make() instanceof Response)
    },
  ])

  return {
    async "a mocked network error is the cause of fetch's failure"({ mock, origin }) {
      mock(http.all('*', () => HttpResponse.error()))
      for (const input of [origin, new Request(origin)]) {
        const { cause } = await fetch(input).catch((error) => error)
        assert.equal(cause?.type, 'error')
      }
    },

    async 'a file: URL reaches handlers, and no strategy applies to it'({ mock, printed }) {
      mock(http.get(/stock\.json$/, ({ request }) => HttpResponse.text(request.url)))
      const answer = await fetch('file:///shop/stock.json').then((it) => it.text(), String)
      assert.equal(answer, 'file:///shop/stock.json')
      await assert.rejects(fetch('file:///shop/other'), { message: 'fetch failed' })
      assert.deepEqual(printed.error, [])
    },

    ...Object.fromEntries(bodyCases),

    async 'HttpResponse.formData'({ mock, send }) {
      const form = new FormData()
      form.append('file', new File(['é'], 'a.txt'))
      mock(http.get('*', () => HttpResponse.formData(form)))
      const file = (await (await send('/')).formData()).get('file')
      assert.deepEqual([file.name, await file.text()], ['a.txt', 'é'])
    },

    async 'a status gets its usual reason unless it is given one'({ mock, send }) {
      mock(
        http.get(
          '*/own',
          () => new HttpResponse(null, { status: 404, statusText: 'Gone Fishing' }),
        ),
        http.get('*/:code', ({ params }) => new HttpResponse(null, { status: +params.code })),
      )
      const reasons = {
        200: 'OK',
        204: 'No Content',
        422: 'Unprocessable Entity',
        509: 'Bandwidth Limit Exceeded',
        own: 'Gone Fishing',
      }
      for (const [path, reason] of Object.entries(reasons)) {
        assert.equal((await send(`/${path}`)).statusText, reason)
      }
    },

    async 'a body given with 204 is dropped'({ mock, send }) {
      mock(http.get('*', () => HttpResponse.json({}, { status: 204 })))
      const response = await send('/')
      assert.deepEqual([response.status, await response.text()], [204, ''])
    },

    async 'a network error fails the request, returned or thrown'({ mock, texts }) {
      mock(
        http.get('*/returned', () => HttpResponse.error()),
        http.get('*/thrown', () => Promise.reject(Response.error())),
        http.get('*', () => HttpResponse.text('fine')),
      )
      assert.deepEqual(await texts('/returned', '/thrown', '/'), ['failed', 'failed', 'fine'])
    },

    async 'a redirect has a Location, and fetch follows it'({ mock, origin }) {
      mock(
        http.get('*/old', () => HttpResponse.redirect(`${origin}/new`, 307)),
        http.get('*/new', () => HttpResponse.text('moved in')),
      )
      const { status, headers } = HttpResponse.redirect(`${origin}/new`)
      assert.deepEqual([status, headers.get('location')], [302, `${origin}/new`])
      const response = await fetch(`${origin}/old`)
      assert.deepEqual(
        [response.url, response.redirected, await response.text()],
        [`${origin}/new`, true, 'moved in'],
      )
    },

    async 'repeated headers are joined, but each Set-Cookie stays apart'({ mock, send }) {
      const cookies = ['a=1; Expires=Wed, 21 Oct 2099 07:28:00 GMT', 'b=2']
      const headers = [['x-a', '1'], ['x-a', '2'], ...cookies.map((it) => ['set-cookie', it])]
      mock(http.get('*', () => new HttpResponse(null, { headers })))
      const response = await send('/')
      assert.equal(response.headers.get('x-a'), '1, 2')
      assert.deepEqual(response.headers.getSetCookie(), cookies)
    },

    async 'headers may be edited after the response is made'({ mock, send }) {
      mock(
        http.get('*', () => {
          const response = HttpResponse.json({})
          response.headers.set('content-type', 'a/b')
          return response
        }),
      )
      assert.equal((await send('/')).headers.get('content-type'), 'a/b')
    },

    async 'a stream arrives chunk by chunk'({ mock, send }) {
      let source
      const start = (controller) => (source = controller).enqueue(encode('first'))
      mock(http.get('*', () => new HttpResponse(new ReadableStream({ start }))))
      const reader = (await send('/')).body.pipeThrough(new TextDecoderStream()).getReader()
      assert.equal((await reader.read()).value, 'first')
      source.enqueue(encode('second'))
      assert.equal((await reader.read()).value, 'second')
      source.close()
      assert.equal((await reader.read()).done, true)
    },
  }
}
