import assert from 'node:assert/strict'
import { once } from 'node:events'
import { connect } from 'node:net'
import { text } from 'node:stream/consumers'
import { after, describe, it } from 'node:test'
import { cases } from '../../transports/contract/cases.js'
import { curl, handlersFile, serve } from '../../support/serve.js'

const echo = (path) => `http.get(${path}, ({ request }) => new Response(request.url))`
const server = await serve({ after }, ['handlers.js'], {
  'handlers.js': handlersFile(
    `
    http.all('https://api.test/contract/*', ({ request }) => backend(request)),
    http.get('https://api.test/users', () => HttpResponse.json([{ name: 'Ada' }])),
    ${["'/relative'", "'*/wildcard'", "'https://:tenant.shop.test/tenant'", "'*.cdn.test/cdn'", "'http://b.test:8080/port'", "'http://b.test:*/any-port'", String.raw`/^https:\/\/c\.test\/regexp$/`, "'https://api.test/both'", "'https://b.test/both'"].map(echo)},
    graphql.link('https://api.test/graphql').query('A', () => HttpResponse.json({ data: 'a' })),
    graphql.link('https://b.test/graphql').query('B', () => HttpResponse.json({ data: 'b' })),
    http.get('https://api.test/login', ({ cookies }) => HttpResponse.json(cookies, {
      headers: { 'set-cookie': 'id=1; Domain=api.test; Secure; Path=/' },
    })),
    http.get('https://api.test/go', ({ request }) => Response.redirect(new URL(request.url).searchParams.get('to'))),
    http.get('/fault/:kind', ({ params }) => fault(params.kind)),
    http.get('/pass', () => passthrough()),
    http.post('/throw', async ({ request }) => { throw new Error(await request.text()) }),
    http.get('/stray', () => (void Promise.reject(new Error('stray')), new Response('ok'))),
    sse('https://api.test/events', ({ client }) => { client.send({ data: 'hello' }); client.close() }),
    ws.link('wss://chat.test/room').addEventListener('connection', ({ client }) => {
      client.addEventListener('message', ({ data }) => client.send(client.url + ' ' + data))
    }),
    ws.link('/real').addEventListener('connection', ({ server }) => server.connect()),`,
    `import { backend } from ${JSON.stringify(import.meta.resolve('../../transports/contract/backend.js'))}`,
  ),
})
const { origin, port } = server
const raw = (request) =>
  text(
    connect(port, '127.0.0.1').on('connect', function () {
      this.write(request, 'latin1')
    }),
  )
const output = async (...args) => (await curl(...args)).stdout

describe('the contract', () => {
  for (const { name, run, expected } of cases) {
    it(name, { timeout: 20_000 }, async () => {
      assert.deepEqual(await run(fetch, `${origin}/contract`), expected)
    })
  }
})

describe('origins', () => {
  for (const [path, seen] of Object.entries({
    '/relative': origin,
    '/wildcard': origin,
    '/tenant': 'https://any.shop.test',
    '/cdn': 'https://any.cdn.test',
    '/port': 'http://b.test:8080',
    '/any-port': 'http://b.test:1',
    '/regexp': 'https://c.test',
    '/both': 'https://api.test',
  })) {
    it(`the handler for ${path} answers`, async () => {
      assert.equal(await output(`${origin}${path}?a=1`), `${seen}${path}?a=1`)
    })
  }

  it('localhost reaches it', async () => {
    assert.equal(await output(`localhost:${port}/users`), '[{"name":"Ada"}]')
  })

  it('Host chooses between two, also when it is used as a proxy', async () => {
    assert.equal(await output('-H', 'Host: b.test', `${origin}/both`), 'https://b.test/both')
    assert.equal(await output('--proxy', origin, 'http://b.test/both'), 'https://b.test/both')
  })

  it('the next is tried when one has no handler', async () => {
    const body = JSON.stringify({ query: 'query B { b }' })
    assert.equal(await server.text('/graphql', { method: 'POST', body }), '{"data":"b"}')
  })

  it('a redirect to a mocked one stays on this server', async () => {
    const target = (to) => output('-w', '%{redirect_url}', `${origin}/go?to=${to}`)
    assert.equal(await target('https://api.test/users?a=1'), `${origin}/users?a=1`)
    assert.equal(await target('https://elsewhere.test/a'), 'https://elsewhere.test/a')
  })

  it('a client keeps its cookies, and no other client sees them', async () => {
    assert.equal(await output('-b', '', `${origin}/login`, `${origin}/login`), '{}{"id":"1"}')
    assert.equal(await output(`${origin}/login`), '{}')
  })
})

describe('clients', () => {
  for (const flags of [['--http2'], ['--http1.0'], ['-H', 'Expect: 100-continue']]) {
    it(`curl ${flags.join(' ')} gets its body through`, async () => {
      const echoed = await output(...flags, '-d', 'Zoë', `${origin}/contract/echo`)
      assert.equal(JSON.parse(echoed).body, 'Zoë')
    })
  }

  it('curl --head is answered by a handler for GET', async () => {
    assert.match(await output('--head', `${origin}/users`), /^HTTP\/1.1 200 .*json.*\r\n\r\n$/s)
  })

  it('curl gets an event stream without asking for one', async () => {
    assert.match(await output('-N', `${origin}/events`), /^data: ?hello\n\n$/)
  })

  it('a WebSocket is answered', async () => {
    const socket = new WebSocket(`ws://127.0.0.1:${port}/room`)
    await once(socket, 'open')
    socket.send('hi')
    assert.equal((await once(socket, 'message'))[0].data, 'wss://chat.test/room hi')
    socket.close()
    await server.line(/ 101 GET \/room /)
  })

  for (const [kind, code] of Object.entries({ reset: 56, refused: 56, truncated: 18 })) {
    it(`the fault "${kind}" makes curl exit with ${code}`, async () => {
      assert.equal((await curl(`${origin}/fault/${kind}`)).code, code)
    })
  }

  it('the fault "timeout" leaves curl waiting', async () => {
    assert.equal((await curl('--max-time', '0.2', `${origin}/fault/timeout`)).code, 28)
  })

  for (const request of ['nonsense\r\n\r\n', 'GET / HTTP/1.0\r\nHost: a.test/b?\r\n\r\n']) {
    it(`${JSON.stringify(request)} gets a 400`, async () => {
      assert.match(await raw(request), /^HTTP\/1.1 400 /)
    })
  }

  it('an error outside a request is printed, and the server goes on', async () => {
    await server.text('/stray')
    await server.line(/threw outside a request\. Error: stray/)
    assert.equal(await server.text('/users'), '[{"name":"Ada"}]')
  })
})

describe('what nothing answers', () => {
  it('gets a 404 that names the nearest handler', async () => {
    const explained = await output('-i', `${origin}/user`)
    assert.match(explained, /^HTTP\/1.1 404 .*content-type: text\/plain/s)
    assert.match(explained, /GET https:\/\/api.test\/users, declared at .*handlers.js:5:/)
    assert.match(explained, /the path has "user", expected "users"\n[^]*--proxy/)
    assert.doesNotMatch(explained, /passthrough/)
  })

  it('gets it as JSON if it asks for JSON', async () => {
    const response = await fetch(`${origin}/pass`, { headers: { accept: 'application/json' } })
    const { status, detail } = await response.json()
    assert.deepEqual(
      [status, response.headers.get('content-type')],
      [404, 'application/problem+json'],
    )
    assert.match(detail, /GET \/pass left this request to the real server/)
  })

  it('is refused as a WebSocket too', async () => {
    await once(new WebSocket(`ws://127.0.0.1:${port}/nowhere`), 'error')
    await server.line(/ 404 GET \/nowhere .* no handler$/)
    await once(new WebSocket(`ws://127.0.0.1:${port}/real`), 'close')
    await server.line(/There is no real server to connect to/)
  })
})

describe('the log', () => {
  it('has one line for a request, without its credentials', async () => {
    await server.text('/users?token=secret&mark=one')
    await server.text('/users?mark=end')
    await server.line(/mark=end/)
    const [line, ...others] = server.stdout.filter((it) => it.includes('mark=one'))
    assert.deepEqual(others, [])
    assert.match(
      line,
      /^\d\d:\d\d:\d\d {2}200 GET \/users\?token=\[redacted\]&mark=one {2}\d+ ms {2}GET https:\/\/api.test\/users$/,
    )
  })

  it("shows a client's line ends and escapes as text", async () => {
    const forged = '\n00:00:00  200 GET /forged\r\x1b[2J\x9b\u202e'
    await server.text(`/users?q=${encodeURIComponent(`${forged} token=1`)}`)
    await raw('GET /\x9b2J HTTP/1.0\r\n\r\n')
    await server.text('/throw', { method: 'POST', body: `${forged}end` })
    await Promise.all([server.line(/ 500 POST \/throw /), server.line(/\\u202eend/)])
    const printed = [...server.stdout, ...server.stderr]
    assert.deepEqual(
      printed.filter((it) => /^00:00:00.*forged|[\p{Cc}\u202e]/u.test(it)),
      [],
    )
  })
})
