import assert from 'node:assert/strict'
import { fileURLToPath } from 'node:url'

export function graphqlInPage(test) {
  test('queries by POST, GET and XHR, logged by name', async (page) => {
    const { answers, logged } = await page.evaluate(async () => {
      const api = graphql.link('/api/graphql')
      worker.use(api.query('GetUser', ({ request }) => HttpResponse.json({ data: request.method })))
      const query = 'query GetUser { user }'
      const init = { method: 'POST', body: JSON.stringify({ query }) }
      const firstLine = new Promise(
        (resolve) => (console.groupCollapsed = (...args) => resolve(args)),
      )
      const answers = [
        await text('/api/graphql', init),
        await text(`/api/graphql?${new URLSearchParams({ query })}`),
        await xhrText('/api/graphql', init),
      ]
      return { answers, logged: (await firstLine).join(' ') }
    })
    assert.deepEqual(
      answers.map((text) => JSON.parse(text).data),
      ['POST', 'GET', 'POST'],
    )
    assert.match(logged, /query GetUser \/api\/graphql/)
  })

  test('an upload', async (page) => {
    const answer = await page.evaluate(() => {
      worker.use(
        graphql.mutation('Send', async ({ variables: { file } }) =>
          HttpResponse.text(`${file.name} ${await file.text()}`),
        ),
      )
      const body = new FormData()
      body.set('operations', '{"query":"mutation Send { a }","variables":{"file":null}}')
      body.set('map', '{"0":["variables.file"]}')
      body.set('0', new File(['hello'], 'note.txt'))
      return text('/api/graphql', { method: 'POST', body })
    })
    assert.equal(answer, 'note.txt hello')
  })

  test('a batch that is mocked, passed through and refused in part', async (page, site) => {
    site.routes['/api/graphql'] = async (request) => Response.json({ data: await request.json() })
    const [mocked, passed, refused] = await page.evaluate(async () => {
      worker.use(
        graphql.query('A', () => HttpResponse.json({ data: 'mocked' })),
        graphql.query('B', passthrough),
      )
      const body = JSON.stringify(['A', 'B', 'C'].map((name) => ({ query: `query ${name} { a }` })))
      return (await fetch('/api/graphql', { method: 'POST', body })).json()
    })
    assert.deepEqual([mocked.data, passed.data], ['mocked', { query: 'query B { a }' }])
    assert.match(refused.errors[0].message, /No handler matched query C/)
    assert.deepEqual(site.apiRequests(), ['POST /api/graphql'])
  })

  test('a subscription by graphql-ws', async (page) => {
    const client = new URL('node_modules/graphql-ws/umd/graphql-ws.js', import.meta.url)
    await page.addScriptTag({ path: fileURLToPath(client) })
    const results = await page.evaluate(() => {
      worker.use(
        graphql.link('/api/graphql').subscription('Ticks', async ({ subscription }) => {
          await subscription.from([{ tick: 1 }, { tick: 2 }])
          subscription.complete()
        }),
      )
      const client = graphqlWs.createClient({ url: `ws://${location.host}/api/graphql` })
      return Array.fromAsync(client.iterate({ query: 'subscription Ticks { tick }' }))
    })
    assert.deepEqual(results, [{ data: { tick: 1 } }, { data: { tick: 2 } }])
  })
}
