import assert from 'node:assert/strict'
import { describe, it } from 'node:test'
import { getResponse, http, HttpHandler, HttpResponse } from 'standin'
import { createRouter } from 'standin/router'
import { startMocking, untilEnd } from '../../support/mocking.js'
import { startRealServer } from '../../support/real-server.js'

const API = 'https://api.test/v1'
const UNHANDLED = { code: 'ERR_STANDIN_UNHANDLED_REQUEST' }

const text = async (path, init) => (await fetch(API + path, init)).text()
const json = async (path, init) => (await fetch(API + path, init)).json()
const place = ({ baseUrl, path, params }, res) => res.json({ baseUrl, path, params })

function serve(t, declare, base = API) {
  const router = createRouter(base)
  declare(router)
  return startMocking(t, router.handlers)
}

describe('routes', () => {
  it('keeps credentials out of its messages', async (t) => {
    const { errors } = serve(t, (router) =>
      router.get('/twice', (_, res) => (res.end(), res.end())),
    )
    await text('/twice?token=hunter2')
    const printed = errors.calls.flatMap((call) => call.arguments).join('\n')
    assert.match(printed, /token=\[redacted\] was answered twice/)
    assert.doesNotMatch(printed, /hunter2/)
  })

  it('has each verb, all and route', async (t) => {
    const verbs = ['get', 'post', 'put', 'patch', 'delete', 'head', 'options']
    serve(t, (router) => {
      for (const verb of verbs) router[verb]('/one', (_, res) => res.type(`x/${verb}`).end())
      router.all('/any', (req, res) => res.send(req.method))
      router.route('/chain').get('got').post('posted')
    })
    for (const verb of verbs) {
      const { headers } = await fetch(`${API}/one`, { method: verb.toUpperCase() })
      assert.equal(headers.get('content-type'), `x/${verb}`)
    }
    assert.equal(await text('/any', { method: 'PURGE' }), 'PURGE')
    assert.equal(await text('/chain'), 'got')
    assert.equal(await text('/chain', { method: 'POST' }), 'posted')
    await assert.rejects(text('/chain', { method: 'PUT' }), UNHANDLED)
  })

  it('gives ordinary handlers, in the order of declaration across scopes', async () => {
    const router = createRouter(`${API}/`)
    const users = router.scope('/users')
    users.use((_req, _res, next) => next())
    users.get('/me', 'first')
    router.get('/users/:id', 'second')
    users.scope(':id/').post('/', 'third')
    const headers = ({ handlers }) => handlers.map(({ info }) => info.header)
    assert.deepEqual(headers(router), [
      `GET ${API}/users/me`,
      `GET ${API}/users/:id`,
      `POST ${API}/users/:id`,
    ])
    assert.deepEqual(headers(users), [`GET ${API}/users/me`, `POST ${API}/users/:id`])
    for (const handler of router.handlers) {
      assert.equal(handler.constructor, HttpHandler)
      assert.match(handler.info.callFrame, /router\.test\.js:\d+/)
    }
    const request = new Request(`${API}/users/me`)
    for (const _ of [1, 2]) {
      assert.equal(await (await getResponse(router.handlers, request)).text(), 'first')
    }
  })

  for (const path of ['*', '/*', /.*/, '/:name?']) {
    it(`keeps ${path} inside its scope`, async (t) => {
      serve(t, (router) => router.scope('/in').get(path, 'inside'))
      assert.equal(await text('/in/a'), 'inside')
      for (const url of [`${API}/inner`, `${API}/a`, `${API}/x/in/a`, 'https://b.test/v1/in/a']) {
        await assert.rejects(fetch(url), UNHANDLED)
      }
    })
  }

  it('tests a RegExp on the path below its scope', async (t) => {
    serve(t, (router) => router.scope('/:team').get(/^\/issues\/(\d+)$/, place))
    assert.deepEqual(await json('/red/issues/7'), {
      baseUrl: `${API}/red`,
      path: '/issues/7',
      params: { 0: '7', team: 'red' },
    })
    await assert.rejects(text('/red/issues/x'), UNHANDLED)
  })

  it('serves any origin from "*"', async (t) => {
    serve(t, (router) => router.get('/', place).scope('/v1').get('/a', place), '*')
    assert.deepEqual((await json('/a')).baseUrl, API)
    assert.equal((await (await fetch('http://b.test:81')).json()).path, '/')
    await assert.rejects(text('/'), UNHANDLED)
  })

  it('sends a fixed body any number of times', async (t) => {
    serve(t, (router) => {
      router.get('/list', [1]).get('/empty', []).get('/zero', 0)
      router.get('/plain', new Response('plain')).get('/ours', HttpResponse.text('ours'))
    })
    for (const _ of [1, 2]) {
      const bodies = ['/list', '/empty', '/zero', '/plain', '/ours'].map((path) => text(path))
      assert.deepEqual(await Promise.all(bodies), ['[1]', '[]', '0', 'plain', 'ours'])
    }
  })
})

describe('req', () => {
  it('has params, path and query, and ignores the hash', async (t) => {
    serve(t, (router) =>
      router.scope('/teams/:team').get('/users/:id?', (req, res) => {
        const { url, baseUrl, path, params, query } = req
        res.json({ url, baseUrl, path, params, query, hasId: params.id !== undefined })
      }),
    )
    assert.deepEqual(await json('/teams/a%20b/users/7?tag=x&tag=y&q=1#more?z=1'), {
      url: `${API}/teams/a%20b/users/7?tag=x&tag=y&q=1`,
      baseUrl: `${API}/teams/a%20b`,
      path: '/users/7',
      params: { team: 'a b', id: '7' },
      query: { tag: ['x', 'y'], q: '1' },
      hasId: true,
    })
    for (const end of ['', '/', '/#7'])
      assert.equal((await json(`/teams/a/users${end}`)).hasId, false)
  })

  it('reads the body more than once, in any way', async (t) => {
    serve(t, (router) => {
      router.post('/json', async (req, res) => {
        const sizes = [(await req.arrayBuffer()).byteLength, (await req.blob()).size]
        res.json([await req.json(), await req.text(), ...sizes])
      })
      router.post('/form', async (req, res) => res.send((await req.formData()).get('a')))
    })
    assert.deepEqual(await json('/json', { method: 'POST', body: '[1]' }), [[1], '[1]', 3, 3])
    assert.equal(await text('/form', { method: 'POST', body: new URLSearchParams('a=b') }), 'b')
  })
})

describe('res', () => {
  const HTML = 'text/html; charset=utf-8'
  const cases = {
    'a string': [(res) => res.send('é'), 200, HTML, 'é'],
    'an object': [(res) => res.status(201).send({ a: 1 }), 201, 'application/json', '{"a":1}'],
    bytes: [(res) => res.send(new Uint8Array([65])), 200, 'application/octet-stream', 'A'],
    'a Blob': [(res) => res.send(new Blob(['b'], { type: 'a/b' })), 200, 'a/b', 'b'],
    'a stream': [(res) => res.send(new Blob(['s']).stream()), 200, null, 's'],
    'a JSON string': [(res) => res.json('a'), 200, 'application/json', '"a"'],
    'a chosen type': [(res) => res.type('.csv').send('a,b'), 200, 'text/csv; charset=utf-8', 'a,b'],
    'a status': [(res) => res.sendStatus(404), 404, 'text/plain; charset=utf-8', 'Not Found'],
    nothing: [(res) => res.status(204).end(), 204, null, ''],
    later: [(res) => setImmediate(() => res.send('late')), 200, HTML, 'late'],
    'a returned Response': [() => HttpResponse.text('r', { status: 202 }), 202, 'text/plain', 'r'],
  }
  for (const [name, [send, ...expected]] of Object.entries(cases)) {
    it(`sends ${name}`, async (t) => {
      serve(t, (router) => router.get('/', (_, res) => send(res)))
      const response = await fetch(API)
      const { status, headers } = response
      assert.deepEqual([status, headers.get('content-type'), await response.text()], expected)
    })
  }

  it('forwards to another URL, or to the same one', async (t) => {
    const echo = async (request) =>
      new Response(`${request.headers.get('x-token')} ${await request.text()}`, { status: 201 })
    const real = await untilEnd(t, startRealServer(echo))
    const declare = (router) => {
      router.post('/same', (req, res) => req.text().then(() => res.forward()))
      router.use((_, res, next) => (res.headers.set('x-via', 'router'), next()))
      router.post('/old', (_, res) => res.forward('/new?a=1'))
      router.post('/marked', (req, res) => res.forward(req))
    }
    serve(t, declare, real.origin)
    for (const [path, via] of [
      ['/same', null],
      ['/old', 'router'],
      ['/marked', 'router'],
    ]) {
      const init = { method: 'POST', body: 'b', headers: { 'x-token': 't' } }
      const response = await fetch(real.origin + path, init)
      const seen = [response.status, response.headers.get('x-via'), await response.text()]
      assert.deepEqual(seen, [201, via, 't b'])
    }
    assert.deepEqual(real.requests, ['POST /same', 'POST /new?a=1', 'POST /marked'])
  })
})

describe('middleware', () => {
  const note = (name) => (req, _, next) => {
    req.notes = [...(req.notes ?? []), `${name} ${req.path}`]
    next()
  }
  const report = (req, res) => res.json(req.notes ?? [])

  it('runs once each, in order, for later routes under its path', async (t) => {
    serve(t, (router) => {
      router.get('/early', report)
      router.use(note('all')).use('/admin', note('admin'))
      router.scope('/admin').get('/:page', note('own'), note('again'))
      router.use(note('between'))
      router.get('/admin/users', report).get('/administrator', report)
    })
    assert.deepEqual(await json('/early'), [])
    assert.deepEqual(await json('/administrator'), ['all /administrator', 'between /administrator'])
    assert.deepEqual(await json('/admin/users'), [
      'all /admin/users',
      'admin /users',
      'own /users',
      'again /users',
      'between /admin/users',
    ])
  })

  it('stays on the origin of its scope', async (t) => {
    const router = createRouter()
    router.scope('https://b.test').use(note('b')).get('/v1', report)
    router.get(API, report)
    startMocking(t, router.handlers)
    assert.deepEqual(await (await fetch('https://b.test/v1')).json(), ['b /v1'])
    assert.deepEqual(await json(''), [])
  })

  it('may answer, and keeps concurrent requests apart', async (t) => {
    serve(t, (router) => {
      router.use(async (req, res, next) => {
        req.user = await req.text()
        return req.user ? next() : res.sendStatus(401)
      })
      router.post('/me', (req, res) => res.send(req.user))
    })
    const answers = ['a', '', 'b'].map((body) => text('/me', { method: 'POST', body }))
    assert.deepEqual(await Promise.all(answers), ['a', 'Unauthorized', 'b'])
  })

  it('goes on to other handlers after next() and next("route")', async (t) => {
    const router = createRouter(API).get('/a', (_req, _res, next) => next('route'), 'skipped')
    startMocking(t, [...router.handlers, http.get(`${API}/a`, () => HttpResponse.text('other'))])
    assert.equal(await text('/a'), 'other')
  })

  it('can be a final 404, and otherwise leaves a miss unhandled', async (t) => {
    serve(t, (router) => {
      router.use(note('first')).get('/a', 'a')
      router.use('/lost', (req, res) => res.status(404).json(req.notes))
      router.use(note('last'))
    })
    assert.deepEqual(await json('/lost/x'), ['first /lost/x'])
    await assert.rejects(text('/b'), UNHANDLED)
  })

  it('takes errors if it has four parameters', async (t) => {
    serve(t, (router) => {
      router.get('/thrown', () => Promise.reject(new Error('thrown')))
      router.get('/passed', (_req, _res, next) => next(new Error('passed')), 'skipped')
      router.use((error, _req, res, _next) => res.status(503).send(error.message))
    })
    assert.deepEqual([await text('/thrown'), await text('/passed')], ['thrown', 'passed'])
  })
})

describe('mistakes', () => {
  it('are refused where they are declared', () => {
    const router = createRouter(API)
    for (const [declare, message] of [
      [() => createRouter(new URL(API)), /Pass its href/],
      [() => createRouter('api.test'), /start a base URL with/],
      [() => createRouter(`${API}?a=1`), /Remove its query/],
      [() => router.get('/a'), /GET \/a takes functions.*got undefined/],
      [() => router.get('/a', 'body', () => {}), /last may be a body, but got "body"/],
      [() => router.get(7, 'body'), /string or a RegExp/],
      [() => router.get('https://b.test/a', 'body'), /would leave/],
      [() => router.get('/../a', 'body'), /must stay under/],
      [() => router.use('/a', createRouter()), /call scope\(path\)/],
    ]) {
      assert.throws(declare, { name: 'StandinError', message })
    }
    assert.deepEqual(router.handlers, [])
  })

  it('give a 500 that names the fix', async (t) => {
    serve(t, (router) => {
      router.get('/returned', () => ({ a: 1 }))
      router.get('/status', (_, res) => res.status('200'))
      router.get('/type', (_, res) => res.type('constructor'))
    })
    assert.match((await json('/returned')).message, /Call res\.send\(value\)/)
    assert.match((await json('/status')).message, /from 200 to 599/)
    assert.match((await json('/type')).message, /Give a whole type/)
  })

  it('report a second answer, and deliver the first', async (t) => {
    const twice = (_, res) => ['first', 'second'].forEach((body) => res.send(body))
    const { errors } = serve(t, (router) => router.get('/', twice))
    assert.equal(await text('/'), 'first')
    assert.match(errors.calls[0].arguments.join(' '), /answered twice/)
  })
})
