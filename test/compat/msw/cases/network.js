import assert from 'node:assert/strict'

const POST = { method: 'POST', headers: { accept: 'a/b', 'x-tag': 'own' }, body: 'é' }

export function network({ http, HttpResponse, passthrough, bypass }) {
  return {
    async 'passthrough sends the request on, past later handlers'({ mock, json, startReal }) {
      const real = await startReal()
      mock(
        http.post('*', passthrough),
        http.post('*', () => HttpResponse.json({})),
      )
      const { body, headers } = await json(real.origin, POST)
      assert.deepEqual([body, headers['x-tag'], real.requests], ['é', 'own', ['POST /']])
    },

    async 'bypass patches a real response, and leaves no mark'({ mock, json, startReal }) {
      const real = await startReal()
      mock(
        http.all('*', async ({ request }) => {
          const original = await (await fetch(bypass(request))).json()
          return HttpResponse.json({ ...original, patched: await request.text() })
        }),
      )
      const { body, patched, headers } = await json(real.origin, POST)
      assert.deepEqual([body, patched, headers.accept], ['é', 'é', 'a/b'])
      assert.equal((await json(real.origin)).real, true)
      assert.deepEqual(real.requests, ['POST /', 'GET /'])
    },

    async 'bypass takes a URL and options, and the real response can be returned'(context) {
      const real = await context.startReal()
      context.mock(http.all('*', () => fetch(bypass(new URL('/b', real.origin), POST))))
      assert.equal((await context.json('/a')).body, 'é')
      assert.deepEqual(real.requests, ['POST /b'])
    },

    async 'fetch uses up the body of a Request, so a retry needs a clone'({ mock, origin }) {
      mock(
        http.post('*/down', () => HttpResponse.error()),
        http.post('*', async ({ request }) => HttpResponse.text(await request.text())),
      )
      const outcomeOf = (request) =>
        fetch(request).then(
          (it) => it.text(),
          () => 'failed',
        )
      for (const [path, outcome] of Object.entries({
        '/': 'é',
        '/down': 'failed',
      })) {
        const request = new Request(origin + path, POST)
        assert.deepEqual([await outcomeOf(request), request.bodyUsed], [outcome, true])
        assert.equal(await outcomeOf(request), 'failed')
      }
    },

    async 'a used Request can be sent with a new body, and not without'({ mock, origin }) {
      mock(http.post('*', async ({ request }) => HttpResponse.text(await request.text())))
      const request = new Request(origin, POST)
      await request.text()
      await assert.rejects(fetch(request), /already been used/)
      assert.equal(await (await fetch(request, { ...POST, body: 'new' })).text(), 'new')
    },

    async 'by default a miss warns and goes out'({ listen, json, printed, startReal }) {
      const real = await startReal()
      listen()
      assert.equal((await json(`${real.origin}/missing`, POST)).body, 'é')
      assert.deepEqual([printed.warn.length, printed.error], [1, []])
      assert.ok(printed.warn[0].includes(`POST ${real.origin}/missing`))
    },

    async 'a miss on a static file draws no warning'({ listen, text, printed, startReal }) {
      const real = await startReal()
      listen({ onUnhandledRequest: 'warn' })
      await text(`${real.origin}/logo.png`)
      assert.deepEqual([real.requests, printed.warn], [['GET /logo.png'], []])
    },

    async '"bypass" lets a miss out in silence'({ listen, json, printed, startReal }) {
      const real = await startReal()
      listen({ onUnhandledRequest: 'bypass' })
      assert.equal((await json(real.origin)).real, true)
      assert.deepEqual(printed, { log: [], warn: [], error: [] })
    },

    async '"error" refuses a miss and says so'({ listen, send, printed, startReal }) {
      const real = await startReal()
      listen({ onUnhandledRequest: 'error' })
      await assert.rejects(send(`${real.origin}/missing`))
      assert.ok(printed.error.join().includes(`GET ${real.origin}/missing`))
      assert.deepEqual(real.requests, [])
    },

    async 'a callback gets the request, and may print'({ listen, texts, printed, startReal }) {
      const real = await startReal()
      listen({ onUnhandledRequest: (request, print) => print[request.url.split('/').pop()]?.() })
      const counts = []
      for (const path of ['quiet', 'warning', 'error']) {
        await texts(`${real.origin}/${path}`)
        counts.push([printed.warn.length, printed.error.length])
      }
      assert.deepEqual(counts, [
        [0, 0],
        [1, 0],
        [1, 1],
      ])
      assert.deepEqual(real.requests.slice(0, 2), ['GET /quiet', 'GET /warning'])
    },

    async 'a callback that throws keeps the request in'({ listen, send, startReal }) {
      const real = await startReal()
      listen({ onUnhandledRequest: () => assert.fail('not mocked') })
      const response = await send(real.origin)
      assert.deepEqual([response.status, (await response.json()).message], [500, 'not mocked'])
      assert.deepEqual(real.requests, [])
    },
  }
}
