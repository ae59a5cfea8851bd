import { fromSchema, type SchemaResolvers } from 'standin/graphql-schema'
import { setupServer } from 'standin/node'

const resolvers: SchemaResolvers = {
  Query: {
    me: (_parent, _args, { cookies, request }) => cookies.session ?? request.url,
    user: (_parent, { id }: { id: string }) => ({ id }),
  },
  User: { role: 'MEMBER', tags: ['a'], email: (user) => `${user.firstName}@shop.test` },
  Money: () => '9.99 EUR',
}
setupServer(...fromSchema(['a.graphql', 'scalar Money'], { seed: 'a', resolvers, url: /graphql/ }))

// @ts-expect-error The context has no such field.
fromSchema('', { resolvers: { Query: { me: (_parent, _args, { user }) => user } } })
// @ts-expect-error A seed is a number or a string.
fromSchema('', { seed: true })
