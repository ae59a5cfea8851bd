import assert from 'node:assert/strict'
import { test } from 'node:test'
import { startApp } from './device.js'

test('standin/legacy serves fetch and XHR in React Native', async () => {
  const outcome = await startApp().run(async ({ axios, legacy }) => {
    const { rest, graphql, setupServer } = legacy
    const server = setupServer(
      graphql.query('User', (req, res, ctx) => res(ctx.data(req.variables))),
      rest.get('*/once', (_, res, ctx) => res.once(ctx.delay(1), ctx.json('once'))),
      rest.get('*/cut', (_, res) => res.networkError('cut')),
      rest.all('https://api.test/:name', (req, res, ctx) =>
        res(ctx.json([req.params.name, req.url.searchParams.get('page'), req.body])),
      ),
    )
    const methods = []
    server.events.on('request:start', (req) => methods.push(req.method))
    server.listen({ onUnhandledRequest: 'error' })

    const ask = (path, init) =>
      fetch(`https://api.test/${path}`, init).then(
        (it) => it.json(),
        () => 'failed',
      )
    const post = async (path, body) => (await axios.post(`https://api.test/${path}`, body)).data
    const form = new FormData()
    form.append('tag', 'a')
    return {
      once: [await ask('once'), await ask('once?page=2')],
      cut: await ask('cut'),
      json: await post('users', { name: 'Zoë' }),
      form: await ask('form', { method: 'POST', body: form }),
      graphql: await post('graphql', { query: 'query User { id }', variables: { id: 1 } }),
      methods,
    }
  })
  assert.deepEqual(outcome, {
    once: ['once', ['once', '2', null]],
    cut: 'failed',
    json: ['users', null, { name: 'Zoë' }],
    form: ['form', null, { tag: 'a' }],
    graphql: { data: { id: 1 } },
    methods: ['GET', 'GET', 'GET', 'POST', 'POST', 'POST'],
  })
})
