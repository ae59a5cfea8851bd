import assert from 'node:assert/strict'
import { parse } from 'graphql'
import { postForm, postJson } from '../bodies.js'

export function graphqlCases({ graphql, graphqlContext: ctx, response: res, rest }) {
  const named = (name) => () => res(ctx.data({ name }))
  const other = () => rest.all('*', named('other'))
  const nameFor = async ({ json }, query, url = '/graphql') =>
    (await json(url, postJson({ query }))).data.name

  return {
    async 'operations are matched by type, and by name, RegExp or document'(context) {
      context.mock(
        graphql.query('User', named('by name')),
        graphql.mutation('User', named('mutation')),
        graphql.query(/^List/, named('by RegExp')),
        graphql.query(parse('query Typed { a }'), named('by document')),
        other(),
      )
      const queries = [
        'query User {a}',
        'mutation User {a}',
        'query ListAll {a}',
        'query Typed {a}',
        '{a}',
      ]
      assert.deepEqual(await Promise.all(queries.map((query) => nameFor(context, query))), [
        'by name',
        'mutation',
        'by RegExp',
        'by document',
        'other',
      ])
    },
    async 'operation() takes any operation, and link() only those of its endpoint'(context) {
      const link = graphql.link(`${context.origin}/linked`)
      context.mock(link.operation(named('linked')), graphql.operation(named('any')), other())
      assert.equal(await nameFor(context, 'query A {a}', '/linked'), 'linked')
      assert.equal(await nameFor(context, '{a}'), 'any')
      assert.equal(await nameFor(context, undefined), 'other')
    },
    async 'req has the variables, from a POST or a GET'({ mock, json }) {
      const query = 'query User { a }'
      mock(
        graphql.query('User', (req) =>
          res(ctx.data([req.operationName, req.variables, req.body?.query])),
        ),
      )
      assert.deepEqual((await json('/', postJson({ query }))).data, ['User', {}, query])
      const search = new URLSearchParams({ query, variables: '{"id":1}' })
      assert.deepEqual((await json(`/?${search}`)).data, ['User', { id: 1 }, null])
    },
    async 'uploaded files are among the variables'({ mock, json }) {
      mock(
        graphql.mutation('Upload', async (req) =>
          res(ctx.data({ text: await req.variables.file.text() })),
        ),
      )
      const operations = JSON.stringify({
        query: 'mutation Upload { a }',
        variables: { file: null },
      })
      const form = postForm(
        ['operations', operations],
        ['map', '{"0":["variables.file"]}'],
        ['0', '1,2', 'a.csv'],
      )
      assert.deepEqual(await json('/', form), { data: { text: '1,2' } })
    },
    async 'data, errors, extensions and field merge into one body'() {
      const { body, headers } = await res(
        ctx.data({ user: { id: 1 }, list: [1] }),
        ctx.data({ user: { id: 2, name: 'Ada' }, list: [2] }),
        ctx.errors([{ message: 'a' }]),
        ctx.errors([{ message: 'b' }]),
        ctx.errors(null),
        ctx.extensions({ cost: 1 }),
        ctx.field('trace', 'abc'),
      )
      assert.equal(headers.get('content-type'), 'application/json')
      assert.deepEqual(JSON.parse(body), {
        data: { user: { id: 1, name: 'Ada' }, list: [2, 1] },
        errors: [{ message: 'b' }, { message: 'a' }],
        extensions: { cost: 1 },
        trace: 'abc',
      })
    },
    async 'field refuses the reserved names'() {
      for (const name of ['', 'data', 'errors', 'extensions']) {
        await assert.rejects(res(ctx.field(name, 1)), new RegExp(name || 'empty'))
      }
    },
    'a document of the wrong type is refused'() {
      assert.throws(() => graphql.query(parse('mutation A { a }'), named('')), /mutation/)
    },
  }
}
