import type { Any, MaybePromise } from '../../core/base/types.ts'
import type { ResponseResolver } from '../../core/handlers/resolver.ts'
import type { DefaultBodyType } from '../../core/http/body-types.ts'

// The shapes of the `graphql` package are spelt out here, so that it need not be installed.

export type OperationType = 'query' | 'mutation' | 'subscription'

export type GraphQLOperationType = OperationType | 'all'

export type GraphQLQuery = Record<string, Any> | null

export type GraphQLVariables = Record<string, Any>

/** A parsed document, as `gql` and `parse` give. */
export interface DocumentNode {
  readonly kind: 'Document'
  readonly definitions: readonly unknown[]
}

/** What code generators add to a document, so that its types can be inferred. */
export interface TypedDocument<Query, Variables> {
  __apiType?: (variables: Variables) => Query
  __resultType?: Query
  __variablesType?: Variables
}

/** An entry of `errors`. A `GraphQLError` fits. */
export interface GraphQLErrorEntry {
  message?: string
  locations?: ReadonlyArray<{ readonly line: number; readonly column: number }> | undefined
  path?: ReadonlyArray<string | number> | undefined
  extensions?: Record<string, unknown>
  name?: string
  stack?: string
  cause?: unknown
  nodes?: readonly unknown[] | undefined
  source?: unknown
  positions?: readonly number[] | undefined
  originalError?: Error | undefined
}

export type GraphQLResponseBody<Data extends DefaultBodyType> =
  | {
      data?: Data | null
      errors?: readonly GraphQLErrorEntry[] | null
      extensions?: Record<string, Any>
    }
  | null
  | undefined

export interface GraphQLJsonRequestBody<Variables extends GraphQLVariables> {
  query: string
  variables?: Variables
}

export type GraphQLRequestBody<Variables extends GraphQLVariables> =
  | GraphQLJsonRequestBody<Variables>
  | Record<string, Any>
  | undefined

export type ParsedGraphQLRequest<Variables extends GraphQLVariables = GraphQLVariables> =
  | { operationType?: OperationType; operationName?: string; query: string; variables?: Variables }
  | undefined

export type GraphQLResolverExtras<Variables extends GraphQLVariables> = {
  /** The text of the document. Empty for a persisted query, which is sent without it. */
  query: string
  /** Empty for an anonymous operation. */
  operationName: string
  variables: Variables
  cookies: Record<string, string>
}

export type GraphQLResponseResolver<
  Query extends GraphQLQuery = GraphQLQuery,
  Variables extends GraphQLVariables = GraphQLVariables,
> = ResponseResolver<
  GraphQLResolverExtras<Variables>,
  null,
  GraphQLResponseBody<[Query] extends [never] ? GraphQLQuery : Query>
>

export type GraphQLCustomPredicate = (args: {
  request: Request
  query: string
  operationType: GraphQLOperationType
  operationName: string
  variables: GraphQLVariables
  cookies: Record<string, string>
}) => MaybePromise<boolean | { matches: boolean }>

/** Picks operations by name: the name itself, a RegExp, or a document that holds the operation. */
export type OperationName<Query = Any, Variables = Any> =
  | string
  | RegExp
  | DocumentNode
  | TypedDocument<Query, Variables>

export type GraphQLPredicate<Query = Any, Variables = Any> =
  | OperationName<Query, Variables>
  | GraphQLCustomPredicate
