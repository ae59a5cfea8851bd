// A project that only changes its imports still gets handlers from msw, through its add-ons.
import assert from 'node:assert/strict'
import { cpSync, mkdtempSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { after, describe, test } from 'node:test'
import { pathToFileURL } from 'node:url'
import * as msw2 from 'msw2'
import * as msw3 from 'msw3'
import * as msw3Graphql from 'msw3/graphql'
import ts from 'typescript'
import { root } from '../../../scripts/setup.js'
import { startRealServer } from '../../support/real-server.js'
import * as standin from '../../support/standin.js'
import { clients } from './clients.js'

const copy = mkdtempSync(join(tmpdir(), 'standin-copy-'))
after(() => rmSync(copy, { recursive: true }))
cpSync(join(root, 'dist'), copy, { recursive: true })

const MAKERS = {
  'msw 2': msw2,
  'msw 3': { ...msw3, ...msw3Graphql },
  'a second copy of standin': await import(pathToFileURL(join(copy, 'index.mjs'))),
  'standin itself': standin,
}

for (const [maker, library] of Object.entries(MAKERS)) {
  for (const [client, send] of Object.entries(clients)) {
    const { http, graphql, HttpResponse, RequestHandler, passthrough } = library
    const text = async (path, init) =>
      (await send(new URL(path, 'https://api.test').href, init)).text()
    const fallback = standin.http.all(
      '*',
      async ({ request }) => new Response(`fallback ${await request.text()}`),
    )

    function listen(t, ...handlers) {
      const server = standin.setupServer(...handlers, fallback)
      t.after(() => server.close())
      server.listen({ onUnhandledRequest: 'error' })
      return server
    }

    describe(`handlers made by ${maker}, with ${client}`, () => {
      test('get params and the body, and leave the body for the next', async (t) => {
        listen(
          t,
          http.post('*/users/:id', async ({ params, request }) => {
            const body = await request.text()
            if (params.id === '1') return HttpResponse.text(`${params.id} ${body}`)
          }),
        )
        const post = { method: 'POST', body: 'sent' }
        assert.deepEqual(
          [await text('/users/1', post), await text('/users/2', post)],
          ['1 sent', 'fallback sent'],
        )
      })

      test('answer once, until they are restored', async (t) => {
        const server = listen(
          t,
          http.get('*', () => HttpResponse.text('once'), { once: true }),
        )
        assert.deepEqual([await text('/'), await text('/')], ['once', 'fallback '])
        server.restoreHandlers()
        assert.equal(await text('/'), 'once')
      })

      test('start their generators again on a reset', async (t) => {
        const server = listen(
          t,
          http.get('*', function* () {
            for (let count = 1; ; count++) yield HttpResponse.json(count)
          }),
        )
        assert.deepEqual([await text('/'), await text('/')], ['1', '2'])
        server.resetHandlers()
        assert.equal(await text('/'), '1')
      })

      test('set and read cookies, which no real server gets', async (t) => {
        const real = await startRealServer(
          (request) => new Response(`real ${request.headers.get('cookie')}`),
        )
        t.after(real.close)
        const headers = [
          ['set-cookie', 'a=1'],
          ['set-cookie', 'b=2; HttpOnly'],
        ]
        listen(
          t,
          http.get('*/login', () => new HttpResponse(null, { headers })),
          http.get('*/me', ({ cookies }) => HttpResponse.json(cookies)),
          http.get('*/real', passthrough),
        )
        await text(`${real.origin}/login`)
        assert.equal(await text(`${real.origin}/me`), '{"a":"1","b":"2"}')
        assert.equal(await text(`${real.origin}/real`), 'real null')
      })

      test('fail a request', async (t) => {
        listen(
          t,
          http.get('*', () => HttpResponse.error()),
        )
        await assert.rejects(text('/'))
      })

      test('answer GraphQL', async (t) => {
        const api = graphql.link('https://api.test/graphql')
        listen(
          t,
          api.query('User', ({ variables }) => HttpResponse.json({ data: variables })),
        )
        const body = JSON.stringify({ query: 'query User { id }', variables: { id: 1 } })
        const headers = { 'content-type': 'application/json' }
        assert.equal(await text('/graphql', { method: 'POST', headers, body }), '{"data":{"id":1}}')
      })

      test('may be of a class of their own', async (t) => {
        class TenantHandler extends RequestHandler {
          constructor(tenant, resolver, options) {
            super({ info: { header: `tenant ${tenant}`, tenant }, resolver, options })
          }
          async parse({ request }) {
            return { tenant: request.headers.get('x-tenant') }
          }
          predicate({ parsedResult }) {
            return parsedResult.tenant === this.info.tenant
          }
          extendResolverArgs({ parsedResult }) {
            return parsedResult
          }
          log() {}
        }
        listen(t, new TenantHandler('a', ({ tenant }) => new Response(tenant), { once: true }))
        const as = (tenant) => text('/', { headers: { 'x-tenant': tenant } })
        assert.deepEqual(
          [await as('b'), await as('a'), await as('a')],
          ['fallback ', 'a', 'fallback '],
        )
      })
    })
  }
}

for (const [maker, { ws }] of Object.entries(MAKERS)) {
  test(`a WebSocket handler made by ${maker} answers`, async (t) => {
    const server = standin.setupServer(
      ws.link('wss://chat.test/:room').addEventListener('connection', ({ client, params }) => {
        client.addEventListener('message', ({ data }) => client.send(`${params.room}: ${data}`))
      }),
    )
    t.after(() => server.close())
    server.listen({ onUnhandledRequest: 'error' })
    const socket = new WebSocket('wss://chat.test/books')
    t.after(() => socket.close())
    const reply = await new Promise((resolve, reject) => {
      socket.onopen = () => socket.send('hello')
      socket.onmessage = ({ data }) => resolve(data)
      socket.onclose = reject
    })
    assert.equal(reply, 'books: hello')
  })
}

test('TypeScript accepts foreign handlers too', () => {
  const options = { strict: true, skipLibCheck: true, types: [], module: ts.ModuleKind.NodeNext }
  const program = ts.createProgram([join(import.meta.dirname, 'foreign-types.ts')], options)
  const problems = ts.getPreEmitDiagnostics(program)
  assert.deepEqual(
    problems.map(({ messageText }) => ts.flattenDiagnosticMessageText(messageText, '\n')),
    [],
  )
})
