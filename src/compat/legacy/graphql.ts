import { brand } from '../../core/base/brand.ts'
import { ORIGINAL } from '../../core/base/symbols.ts'
import type { Any } from '../../core/base/types.ts'
import { setCallFrame } from '../../core/handlers/call-frame.ts'
import type { ResponseResolutionContext } from '../../core/handlers/request-handler.ts'
import type { Path } from '../../core/routing/path-params.ts'
import type { PathPattern } from '../../core/routing/path-pattern.ts'
import { createInfo, invalidHandler, selects } from '../../protocols/graphql/selector.ts'
import type { DocumentNode, OperationType, TypedDocument } from '../../protocols/graphql/types.ts'
import { graphqlContext, type GraphQLContext } from './context.ts'
import {
  GraphQLRequest,
  parseGraphQLRequest,
  type GraphQLVariables,
  type ParsedGraphQLRequest,
} from './graphql-request.ts'
import { logExchange } from './handler-bridge.ts'
import type { MockedRequest } from './mocked-request.ts'
import { checkedPattern, matchPattern } from './paths.ts'
import { RequestHandler, type RequestHandlerDefaultInfo } from './request-handler.ts'
import type { ResponseResolver } from './resolver.ts'
import type { SerializedResponse } from './response-bridge.ts'

type NameSelector = string | RegExp | DocumentNode

export interface GraphQLHandlerInfo extends RequestHandlerDefaultInfo {
  operationType: OperationType | 'all'
  /** A document is reduced to the name of its operation. */
  operationName: string | RegExp
}

/** Answers GraphQL operations. Made by `graphql.query()` and its siblings. */
export class GraphQLHandler<
  RequestType extends GraphQLRequest<Any> = GraphQLRequest<Any>,
> extends RequestHandler<
  GraphQLHandlerInfo,
  RequestType,
  ParsedGraphQLRequest | null,
  GraphQLRequest<Any>
> {
  static {
    brand(this, 'LegacyGraphQLHandler')
  }

  readonly #pattern: PathPattern

  constructor(
    operationType: OperationType | 'all',
    operationName: NameSelector,
    endpoint: Path,
    resolver: ResponseResolver<Any, Any>,
  ) {
    if (typeof operationName === 'function') {
      throw invalidHandler(`graphql.${operationType}() takes the operation's name first.`)
    }
    const info = createInfo(operationType, operationName, endpoint, resolver) as GraphQLHandlerInfo
    super({ info, ctx: graphqlContext, resolver })
    const pattern = (this.#pattern = checkedPattern(endpoint))
    // A subclass may match more than its endpoint says.
    if (new.target !== GraphQLHandler) return
    this.prefilter = {
      keys: () => pattern.keys,
      admits: ({ method, url }) =>
        (method === 'GET' || method === 'POST') && pattern.match(url) !== undefined,
    }
  }

  override parse(request: MockedRequest): ParsedGraphQLRequest {
    return parseGraphQLRequest(request)
  }

  predicate(
    request: MockedRequest,
    parsedResult: ParsedGraphQLRequest,
    resolutionContext?: ResponseResolutionContext,
  ): boolean {
    if (!parsedResult) return false
    const { operationType: type, operationName: name = '' } = parsedResult
    const { matches } = matchPattern(
      this.#pattern,
      request[ORIGINAL].href,
      resolutionContext?.baseUrl,
    )
    return matches && selects(this.info, { type, name })
  }

  log(request: RequestType, response: SerializedResponse, parsed: ParsedGraphQLRequest): void {
    const subject = parsed && `${parsed.operationType} ${parsed.operationName ?? '(anonymous)'}`
    void logExchange(this, request, response, subject)
  }

  protected override getPublicRequest(
    request: RequestType,
    parsedResult: ParsedGraphQLRequest,
  ): GraphQLRequest<Any> {
    const { variables = {}, operationName = '' } = parsedResult ?? {}
    return new GraphQLRequest(request, variables, operationName)
  }
}

type DeclareNamed = <
  Query extends Record<string, Any>,
  Variables extends GraphQLVariables = GraphQLVariables,
>(
  operationName: NameSelector | (DocumentNode & TypedDocument<Query, Variables>),
  resolver: ResponseResolver<GraphQLRequest<Variables>, GraphQLContext<Query>>,
) => GraphQLHandler<GraphQLRequest<Variables>>

type DeclareAny = <
  Query extends Record<string, Any>,
  Variables extends GraphQLVariables = GraphQLVariables,
>(
  resolver: ResponseResolver<GraphQLRequest<Variables>, GraphQLContext<Query>>,
) => GraphQLHandler<GraphQLRequest<Variables>>

type Link = { operation: DeclareAny; query: DeclareNamed; mutation: DeclareNamed }

/** msw 1's handlers for GraphQL operations. */
export const graphql: Link & { link(url: Path): Link } = { ...link('*'), link }

function link(endpoint: Path): Link {
  function named(type: OperationType): DeclareNamed {
    return function declare(name: NameSelector, resolver: Any): GraphQLHandler<Any> {
      return declaredBy(declare, new GraphQLHandler(type, name, endpoint, resolver))
    }
  }
  function operation(resolver: Any): GraphQLHandler<Any> {
    return declaredBy(operation, new GraphQLHandler('all', /.*/, endpoint, resolver))
  }
  return { operation, query: named('query'), mutation: named('mutation') }
}

function declaredBy(
  caller: (...args: never[]) => unknown,
  handler: GraphQLHandler,
): GraphQLHandler {
  setCallFrame(handler.info, caller)
  return handler
}
