export { GraphQLHandler } from '../protocols/graphql/graphql-handler.ts'
export {
  graphql,
  type GraphQLLink,
  type GraphQLLinkHandlers,
  type GraphQLOperationHandler,
  type GraphQLRequestHandler,
} from '../protocols/graphql/graphql.ts'
export type { GraphQLSubscriptionPayload } from '../protocols/graphql/subscriptions/frames.ts'
export {
  GraphQLPassthroughSubscription,
  type GraphQLPassthroughSubscriptionEventMap,
} from '../protocols/graphql/subscriptions/passthrough-subscription.ts'
export {
  createGraphQLSubscriptionHandler,
  GraphQLSubscriptionHandler,
  type GraphQLSubscriptionHandlerFactory,
  type GraphQLSubscriptionHandlerOptions,
  type GraphQLSubscriptionName,
  type GraphQLSubscriptionResolver,
  type GraphQLSubscriptionResolverInfo,
} from '../protocols/graphql/subscriptions/subscription-handler.ts'
export { GraphQLSubscription } from '../protocols/graphql/subscriptions/subscription.ts'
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
