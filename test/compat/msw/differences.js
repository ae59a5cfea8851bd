// Where standin parts from msw 2 on purpose. Each entry is run against both libraries.
// Paths that only standin can match are in test/core/handlers/paths.test.js.
import assert from 'node:assert/strict'
import { recordEvents } from './cases/events.js'

export function differences({
  graphql,
  http,
  HttpResponse,
  passthrough,
  bypass,
  delay,
  getResponse,
}) {
  const answer = (text, options) => http.all('*', () => HttpResponse.text(text), options)
  const login = (...cookies) =>
    http.get('*/login', () => {
      return new HttpResponse(null, { headers: cookies.map((cookie) => ['set-cookie', cookie]) })
    })
  const showCookie = (name) =>
    http.get('*', ({ cookies }) => HttpResponse.json(cookies[name] ?? null))
  const readBody = () => http.post('*', async ({ request }) => void (await request.text()))
  const POST = { method: 'POST', body: 'sent' }
  const outcomeOf = async (action) => {
    try {
      return await action()
    } catch {
      return 'failed'
    }
  }

  return [
    {
      title: 'a boundary has its own cookies',
      async run({ mock, text, json }) {
        await mock(login('id=1'), showCookie('id')).boundary(text)('/login')
        return json('/')
      },
      msw: '1',
      msw3: null,
      standin: null,
    },
    {
      title: 'a boundary has its own once state',
      async run({ mock, text }) {
        const within = mock(answer('once', { once: true }), answer('always')).boundary(text)
        return [await within('/'), await within('/')]
      },
      msw: ['once', 'always'],
      standin: ['once', 'once'],
    },
    {
      title: 'each server has its own cookies',
      async run({ mock, text, json }) {
        const first = mock(login('id=1'))
        await text('/login')
        first.close()
        mock(showCookie('id'))
        return json('/')
      },
      msw: '1',
      msw3: null,
      standin: null,
    },
    {
      title: 'request:end fires after a refusal or a thrown error too',
      async run({ mock, texts }) {
        const { names } = recordEvents(mock(http.get('*/bug', () => Promise.reject(new Error()))))
        await texts('/bug', '/missing')
        return names.filter((name) => name === 'request:end').length
      },
      msw: 0,
      standin: 2,
    },
    {
      title: '"error" refuses a call from code to a URL that looks like a static file',
      async run({ mock, texts, startReal }) {
        const real = await startReal()
        mock()
        await texts(`${real.origin}/users.json`)
        return real.requests
      },
      msw: ['GET /users.json'],
      standin: [],
    },
    {
      title: 'as in msw 2.12, print.error() refuses the request',
      async run({ listen, texts, startReal }) {
        const real = await startReal()
        listen({ onUnhandledRequest: (_, print) => print.error() })
        const [outcome] = await texts(real.origin)
        return [outcome === 'failed', real.requests]
      },
      msw: [false, ['GET /']],
      standin: [true, []],
    },
    {
      title: 'a generator that throws before its first response throws again',
      async run({ mock, texts, startReal }) {
        const real = await startReal()
        mock(
          http.get('*', function* () {
            yield assert.fail('broken')
          }),
        )
        await texts(real.origin, real.origin)
        return real.requests
      },
      msw: ['GET /'],
      standin: [],
    },
    {
      title: "a generator's finally runs on close too",
      async run({ mock, text }) {
        let hasEnded = false
        const server = mock(
          http.get('*', function* () {
            try {
              for (;;) yield HttpResponse.text('')
            } finally {
              hasEnded = true
            }
          }),
        )
        await text('/')
        server.close()
        return hasEnded
      },
      msw: false,
      msw3: true,
      standin: true,
    },
    {
      title: 'a query with a syntax error gets a 400',
      async run({ mock, send }) {
        mock(graphql.link('*').query('Cart', () => HttpResponse.json({ data: {} })))
        const headers = { 'content-type': 'application/json' }
        const statusOf = (query) =>
          outcomeOf(async () => {
            const body = JSON.stringify({ query })
            return (await send('/', { method: 'POST', headers, body })).status
          })
        const broken = ['query Cart() { a }', 'query Cart(id: ID) { a }', '{ cart(id:) { a } }']
        const forOtherApis = ['query (red shoes)', '{app="shop"}']
        return Promise.all([...broken, ...forOtherApis].map(statusOf))
      },
      msw: ['failed', 'failed', 'failed', 'failed', 'failed'],
      standin: [400, 400, 400, 'failed', 'failed'],
    },
    {
      title: 'a body that one handler has read is there for the next',
      async run({ mock, send }) {
        mock(
          readBody(),
          http.post('*', async ({ request }) => new Response(await request.text())),
        )
        const response = await send('/', POST)
        return response.ok ? response.text() : response.status
      },
      msw: 500,
      standin: 'sent',
    },
    {
      title: 'and for the next in getResponse',
      run({ origin }) {
        const echo = http.post('*', async ({ request }) => new Response(await request.text()))
        const request = new Request(origin, POST)
        return outcomeOf(async () => (await getResponse([readBody(), echo], request)).text())
      },
      msw: 'failed',
      standin: 'sent',
    },
    {
      title: 'a body that a handler has read is there for passthrough',
      client: 'fetch',
      async run({ mock, json, startReal }) {
        const real = await startReal()
        mock(http.post('*', ({ request }) => request.text().then(passthrough)))
        return outcomeOf(async () => (await json(real.origin, POST)).body)
      },
      msw: 'failed',
      msw3: 'sent',
      standin: 'sent',
    },
    {
      title: "a Request's body follows a 307",
      client: 'fetch',
      run({ mock, origin }) {
        mock(
          http.post('*/moved', () => HttpResponse.redirect(origin, 307)),
          http.post('*', async ({ request }) => new Response(await request.text())),
        )
        return outcomeOf(async () => (await fetch(new Request(`${origin}/moved`, POST))).text())
      },
      msw: 'failed',
      msw3: 'sent',
      standin: 'sent',
    },
    {
      title: 'one HttpResponse can be returned many times',
      // With no server, because msw's would throw outside the test.
      async run({ origin }) {
        const response = HttpResponse.text('shared')
        const handlers = [http.get('*', () => response)]
        const ask = async () => (await getResponse(handlers, new Request(origin))).text()
        return [await outcomeOf(ask), await outcomeOf(ask)]
      },
      msw: ['shared', 'failed'],
      standin: ['shared', 'shared'],
    },
    {
      title: 'the answer to HEAD has no body',
      client: 'fetch',
      run: ({ mock, text }) => (mock(answer('body')), text('/', { method: 'HEAD' })),
      msw: 'body',
      msw3: '',
      standin: '',
    },
    {
      title: 'a misspelt option throws',
      run: ({ listen }) =>
        Promise.all([
          outcomeOf(() => listen({ onUnhandledRequests: 'error' }) && 'ignored'),
          outcomeOf(() => answer('', { onse: true }) && 'ignored'),
          outcomeOf(() => HttpResponse.json({}, { stauts: 404 }) && 'ignored'),
        ]),
      msw: ['ignored', 'ignored', 'ignored'],
      standin: ['failed', 'failed', 'failed'],
    },
    {
      title: 'a delay that is not a number throws',
      run: () => outcomeOf(() => delay(Number('soon')).then(() => 'ignored')),
      msw: 'ignored',
      standin: 'failed',
    },
    {
      title: 'a predicate is asked only about requests of its method',
      async run({ mock, text }) {
        const asked = []
        mock(
          http.post(({ request }) => asked.push(request.method) < 0, passthrough),
          answer(''),
        )
        await text('/')
        return asked
      },
      msw: ['GET'],
      standin: [],
    },
    {
      title: 'HttpResponse.redirect takes a relative URL',
      run: () => outcomeOf(() => HttpResponse.redirect('/login').headers.get('location')),
      msw: 'failed',
      standin: '/login',
    },
    {
      title: 'as in msw 3, a handler that is added twice is listed once',
      run({ mock }) {
        const handler = answer('')
        const server = mock(handler)
        server.use(handler)
        return server.listHandlers().length
      },
      msw: 2,
      msw3: 1,
      standin: 1,
    },
    {
      title: 'as in msw 3, bypass drops Content-Length',
      run: ({ origin }) =>
        bypass(origin, { headers: { 'content-length': '4' } }).headers.get('content-length'),
      msw: '4',
      msw3: null,
      standin: null,
    },
    {
      title: 'the Cookie header has each cookie once, and no attributes',
      async run({ mock, text }) {
        const showHeader = ({ request }) => HttpResponse.text(request.headers.get('cookie'))
        mock(
          login('id=1; Path=/'),
          http.get('*/other', () => {}),
          http.get('*', showHeader),
        )
        await text('/login')
        return text('/')
      },
      msw: 'id=1; Path=/; id=1; Path=/; id=1; Path=/',
      msw3: '',
      standin: 'id=1',
    },
    {
      title: 'every Set-Cookie of a response is stored',
      async run({ mock, text, json }) {
        mock(login('a=1', 'b=2'), showCookie('b'))
        await text('/login')
        return json('/')
      },
      msw: null,
      standin: '2',
    },
  ]
}
