export { GraphQLHandler } from '../protocols/graphql/graphql-handler.ts'
export {
  graphql,
  type GraphQLLink,
  type GraphQLLinkHandlers,
  type GraphQLOperationHandler,
  type GraphQLRequestHandler,
} from '../protocols/graphql/graphql.ts'
export type {
  GraphQLCustomPredicate,
  GraphQLJsonRequestBody,
  GraphQLOperationType,
  GraphQLQuery,
  GraphQLRequestBody,
  GraphQLResponseBody,
  GraphQLResponseResolver,
  GraphQLVariables,
  ParsedGraphQLRequest,
} from '../protocols/graphql/types.ts'
