// Projects replace the web globals with a package's, before or after they import standin.
const assert = require('node:assert/strict')
const nodeHttp = require('node:http')

const fetchGlobals = ({ default: fetch, Request, Response, Headers }) => ({
  fetch,
  Request,
  Response,
  Headers,
})

exports.REPLACEMENTS = {
  nothing: () => ({}),
  'abort-controller': () => ({
    AbortController: require('abort-controller/dist/abort-controller'),
  }),
  'node-fetch': () => fetchGlobals(require('node-fetch/lib/index.js')),
  "node-fetch's fetch alone": () => ({ fetch: require('node-fetch/lib/index.js') }),
  'cross-fetch': () => {
    const { fetch, ...classes } = require('cross-fetch/dist/node-ponyfill.js')
    return fetchGlobals({ ...classes, default: Object.assign(fetch, { polyfill: true }) })
  },
  'form-data': () => ({ FormData: require('form-data/lib/form_data.js') }),
  'whatwg-fetch': () => {
    const { fetch, ...classes } = require('whatwg-fetch')
    return fetchGlobals({ ...classes, default: fetch })
  },
}

const post = (url, pieces) =>
  new Promise((resolve, reject) => {
    const request = nodeHttp.request(url, { method: 'POST' }, async (response) =>
      resolve(String(Buffer.concat(await response.toArray()))),
    )
    request.on('error', reject).write(pieces[0], () => request.end(pieces[1]))
  })

exports.check = async (name, when) => {
  const replace = () => Object.assign(globalThis, exports.REPLACEMENTS[name]())
  if (when === 'before the import') replace()
  const { http, HttpResponse, passthrough } = require('standin')
  const { setupServer } = require('standin/node')
  if (when === 'before listen()') replace()

  const real = nodeHttp.createServer((_, response) =>
    response.setHeader('access-control-allow-origin', '*').end('real'),
  )
  await new Promise((resolve) => real.listen(0, '127.0.0.1', resolve))
  const server = setupServer(
    http.post('http://api.test/echo', async ({ request }) =>
      HttpResponse.json(await request.json(), { status: 201 }),
    ),
    http.get(
      'http://api.test/global',
      () => new Response('made with the global', { headers: { 'x-tag': 'a' } }),
    ),
    http.get('http://api.test/hang', () => new Promise(() => {})),
    http.get('http://api.test/error', () => HttpResponse.error()),
    http.get('*/open', passthrough),
  )
  server.listen({ onUnhandledRequest: 'error' })
  if (when === 'after listen()') replace()
  try {
    const init = {
      method: 'POST',
      body: '{"a":"é"}',
      headers: new Headers({ 'content-type': 'application/json' }),
    }
    for (const args of [
      ['http://api.test/echo', init],
      [new Request('http://api.test/echo', init)],
    ]) {
      if (name.endsWith('alone') && args.length === 1) continue
      const response = await fetch(...args)
      assert.equal(`${response.status} ${(await response.json()).a}`, '201 é')
    }
    const made = await fetch('http://api.test/global')
    assert.equal(`${made.headers.get('x-tag')} ${await made.text()}`, 'a made with the global')
    assert.equal(await (await fetch(`http://127.0.0.1:${real.address().port}/open`)).text(), 'real')
    await assert.rejects(fetch('http://api.test/error'))

    const aborter = new AbortController()
    const hanging = fetch('http://api.test/hang', { signal: aborter.signal })
    await server.waitForRequest('POST /echo')
    aborter.abort()
    await assert.rejects(hanging, { name: 'AbortError' })

    assert.equal(await post('http://api.test/echo', ['{"a"', ':1}']), '{"a":1}')
    assert.equal(server.requests('POST /echo', { body: { a: 1 } }).length, 1)
    assert.equal(await server.requests('/global')[0].response.text(), 'made with the global')
    server.verify()
  } finally {
    server.close()
    real.close().closeAllConnections()
  }
}

if (require.main === module)
  exports.check(...process.argv.slice(2)).then(() => console.log('passed'))
