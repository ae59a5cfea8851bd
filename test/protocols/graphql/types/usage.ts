// Valid for msw 3 as well, with the types of the `graphql` package.
import type { TypedDocumentNode } from '@graphql-typed-document-node/core'
import { GraphQLError, OperationTypeNode, parse } from 'graphql'
import { HttpResponse } from 'library'
import {
  createGraphQLSubscriptionHandler,
  graphql,
  GraphQLHandler,
  type GraphQLLink,
  type GraphQLSubscriptionResolver,
} from 'library/graphql'
import { setupServer } from 'library/node'
import { typeOf } from '../../../compat/types/fixtures/expect.js'

type Post = { post: { title: string } }
type ById = { id: string }

declare const document: TypedDocumentNode<Post, ById>
const api: GraphQLLink = graphql.link('/graphql')

api.query(document, ({ variables }) => {
  typeOf(variables).is<ById>()
  return HttpResponse.json({ data: { post: { title: 'Hi' } }, errors: [new GraphQLError('No')] })
})
// @ts-expect-error the title is a string
api.query(document, () => HttpResponse.json({ data: { post: { title: 1 } } }))
api.mutation(parse('mutation Save { a }'), () => HttpResponse.json({ data: { a: 1 } }))

const handler = api.subscription(document, ({ subscription }) => {
  typeOf(subscription.variables).is<ById>()
  subscription.publish({ data: { post: { title: 'Hi' } } })
  // @ts-expect-error the title is a string
  subscription.publish({ data: { post: { title: 1 } } })
  // @ts-expect-error a source gives the data alone
  void subscription.from([{ data: { post: { title: 'Hi' } } }])
  subscription.error([new GraphQLError('No'), { message: 'No' }])
  subscription.passthrough().addEventListener('next', (event) => {
    event.preventDefault()
    typeOf(event.data.id).is<string>()
  })
})

const resolver: GraphQLSubscriptionResolver<Post, ById> = ({ finalize }) => finalize(() => {})

setupServer(
  handler,
  createGraphQLSubscriptionHandler('/graphql')('OnPost', resolver, { once: true }),
  new GraphQLHandler(OperationTypeNode.QUERY, 'GetPost', '*', () => {}),
).events.on('graphql:subscription', ({ operationName }) => typeOf(operationName).is<string>())
