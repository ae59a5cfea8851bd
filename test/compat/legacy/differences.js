// Where standin parts from msw 1 on purpose. Each entry is run against both libraries.
import { postJson } from './bodies.js'

export function differences({ rest, graphql, context: ctx, response: res }) {
  const answering = (...transformers) => rest.all('*', () => res(...transformers))
  const outcomeOf = async (action) => {
    try {
      return await action()
    } catch {
      return 'failed'
    }
  }
  const statusOf = (sending) => outcomeOf(async () => (await sending).status)

  return [
    {
      title: 'a resolver that throws gives a 500',
      run: ({ mock, send }) => (
        mock(rest.get('*', () => Promise.reject(new Error()))),
        statusOf(send('/'))
      ),
      msw: 'failed',
      standin: 500,
    },
    {
      title: 'an onUnhandledRequest callback that throws gives a 500',
      run({ listen, send }) {
        listen({ onUnhandledRequest: () => JSON.parse('') })
        return statusOf(send('/'))
      },
      msw: 'failed',
      standin: 500,
    },
    {
      title: 'res.networkError is no unhandledException',
      async run({ mock, texts }) {
        let count = 0
        mock(rest.get('*', () => res.networkError('cut'))).events.on(
          'unhandledException',
          () => count++,
        )
        await texts('/')
        return count
      },
      msw: 1,
      standin: 0,
    },
    {
      title: 'fetch follows a mocked redirect',
      run({ mock, send }) {
        mock(
          rest.get('*/old', () => res(ctx.status(302), ctx.set('location', '/new'))),
          answering(),
        )
        return statusOf(send('/old'))
      },
      msw: 302,
      standin: 200,
    },
    {
      title: 'a 204 drops its body',
      run: ({ mock, send }) => (
        mock(answering(ctx.status(204), ctx.json({}))),
        statusOf(send('/'))
      ),
      msw: 'failed',
      standin: 204,
    },
    {
      title: 'a body can be read twice',
      async run({ mock, text }) {
        const readTwice = async (req) => (await req.text(), req.text())
        mock(rest.post('*', async (req) => res(ctx.text(await outcomeOf(() => readTwice(req))))))
        return text('/', postJson(1))
      },
      msw: 'failed',
      standin: '1',
    },
    {
      title: 'JSON that is 0, false or null is parsed too',
      run: ({ mock, json }) => (
        mock(rest.post('*', (req) => res(ctx.json(req.body)))),
        json('/', postJson(0))
      ),
      msw: '0',
      standin: 0,
    },
    {
      title: 'a header that one resolver sets on req reaches the next',
      run({ mock, json }) {
        mock(
          rest.get('*', (req) => void req.headers.set('user', 'ada')),
          rest.get('*', (req) => res(ctx.json(req.headers.get('user')))),
        )
        return json('/')
      },
      msw: null,
      standin: 'ada',
    },
    {
      title: 'each server has its own once state and cookies',
      async run({ mock, text }) {
        const once = rest.get('*', (req) =>
          res.once(ctx.cookie('id', '1'), ctx.text(`once ${req.cookies.id}`)),
        )
        const always = rest.get('*', (req) => res(ctx.text(`always ${req.cookies.id}`)))
        const first = mock(once, always)
        await text('/')
        first.close()
        mock(once, always)
        return text('/')
      },
      msw: 'always 1',
      standin: 'once undefined',
    },
    {
      title: 'a cookie keeps to the path that it names',
      async run({ mock, text }) {
        mock(
          rest.get('*/login', () => res(ctx.cookie('id', '1', { path: '/admin' }))),
          rest.get('*', (req) => res(ctx.text(String(req.cookies.id)))),
        )
        await text('/login')
        return text('/')
      },
      msw: '1',
      standin: 'undefined',
    },
    {
      title: 'a header that is set to a number is sent',
      run: async () => (await res(ctx.set('x-total', 5))).headers.get('x-total'),
      msw: null,
      standin: '5',
    },
    ...Object.entries({
      'a semicolon cannot add an attribute to a cookie': ctx.cookie('a', 'b', {
        path: '/; Secure',
      }),
      'a header beyond Latin-1 is refused': ctx.set('x-name', '日本'),
      'a delay that is NaN is refused': ctx.delay(NaN),
    }).map(([title, transformer]) => ({
      title,
      run: () => outcomeOf(async () => (await res(transformer)).status),
      msw: 200,
      standin: 'failed',
    })),
    {
      title: 'headers.raw() gives names in lower case',
      run: async () => Object.keys((await res(ctx.set('ETag', 'a'))).headers.raw()).sort(),
      msw: ['ETag', 'x-powered-by'],
      standin: ['etag', 'x-powered-by'],
    },
    {
      title: 'request:end comes after the delay',
      async run({ mock, text }) {
        const order = []
        const respond = () => (setTimeout(() => order.push('timer'), 1), res(ctx.delay(20)))
        mock(rest.get('*', respond)).events.on('request:end', () => order.push('end'))
        await text('/')
        return order
      },
      msw: ['end', 'timer'],
      standin: ['timer', 'end'],
    },
    {
      title: 'passthrough is a match, and sends the headers that a resolver set',
      async run({ mock, json, startReal }) {
        const real = await startReal()
        let matches = 0
        const { events } = mock(
          rest.get('*', (req) => (req.headers.set('added', 'yes'), req.passthrough())),
        )
        events.on('request:match', () => matches++)
        return [(await json(real.origin)).headers.added, matches]
      },
      msw: [undefined, 0],
      standin: ['yes', 1],
    },
    {
      title: 'a resolver that returns nothing causes no warning under "warn"',
      async run({ listen, text, printed, startReal }) {
        const real = await startReal()
        listen(
          { onUnhandledRequest: 'warn' },
          rest.get('*', () => {}),
        )
        await text(real.origin)
        return [real.requests.length, printed.warn.length]
      },
      msw: [1, 1],
      standin: [1, 0],
    },
    {
      title: 'the x-msw-bypass header means nothing',
      async run({ mock, text, startReal }) {
        const real = await startReal()
        mock(answering())
        await text(real.origin, { headers: { 'x-msw-bypass': 'true' } })
        return real.requests
      },
      msw: ['GET /'],
      standin: [],
    },
    {
      title: 'operationName picks among the operations of a document',
      async run({ mock, json }) {
        mock(graphql.operation((req) => res(ctx.data({ name: req.operationName }))))
        return (await json('/', postJson({ query: 'query A {a} query B {b}', operationName: 'B' })))
          .data.name
      },
      msw: 'A',
      standin: 'B',
    },
    {
      title: 'a misspelt option throws',
      run: ({ listen }) => outcomeOf(() => listen({ onUnhandledRequests: 'error' }) && 'ignored'),
      msw: 'ignored',
      standin: 'failed',
    },
  ]
}
