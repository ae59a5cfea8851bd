import { brand } from '../../core/base/brand.ts'
import { warn } from '../../core/base/log.ts'
import { DECLARATION, REDECLARE, ROUTE } from '../../core/base/symbols.ts'
import type { Any } from '../../core/base/types.ts'
import type { Exchange } from '../../core/exchange/exchange.ts'
import { optionsOf } from '../../core/handlers/declaration.ts'
import type { RequestHandlerOptions } from '../../core/handlers/handler-options.ts'
import type { Rebase } from '../../core/handlers/rebase.ts'
import {
  RequestHandler,
  type RequestHandlerResult,
  type ResponseResolutionContext,
} from '../../core/handlers/request-handler.ts'
import { logRequest } from '../../core/handlers/request-log.ts'
import type { ResponseResolver } from '../../core/handlers/resolver.ts'
import type { Attempt, Route } from '../../core/handlers/route.ts'
import type { Usage } from '../../core/handlers/usage.ts'
import { parseCookieHeader } from '../../core/http/cookie-header.ts'
import { HttpResponse } from '../../core/http/http-response.ts'
import { splitUrl } from '../../core/http/url.ts'
import type { Match } from '../../core/routing/match-request-url.ts'
import type { Path } from '../../core/routing/path-params.ts'
import { compilePath, type PathPattern } from '../../core/routing/path-pattern.ts'
import { toHttpUrl } from '../websocket/socket-url.ts'
import { answerBatch } from './batch.ts'
import { withNegotiatedType } from './media-type.ts'
import { explainMiss } from './miss.ts'
import type { Malformed, Operation } from './operation.ts'
import { payloadOf, payloadOfRequest, type Payload } from './payload.ts'
import { createInfo, selects, type GraphQLHandlerInfo } from './selector.ts'
import type {
  GraphQLOperationType,
  GraphQLPredicate,
  GraphQLResolverExtras,
  ParsedGraphQLRequest,
} from './types.ts'

type OperationFields = Required<NonNullable<ParsedGraphQLRequest>>

type ParsedResult = { match: Match; cookies: Record<string, string> } & Partial<OperationFields>

/** Answers GraphQL operations sent over HTTP. Made by `graphql.query()` and its siblings. */
export class GraphQLHandler extends RequestHandler<
  GraphQLHandlerInfo,
  ParsedResult,
  GraphQLResolverExtras<Any>
> {
  static {
    brand(this, 'GraphQLHandler')
  }

  readonly #endpoint: Path
  readonly #pattern: PathPattern
  /** Whether the endpoint may take in other APIs too. */
  #isBroad: boolean
  /** @internal */
  declare readonly [ROUTE]: Route | undefined

  constructor(
    operationType: GraphQLOperationType,
    predicate: GraphQLPredicate,
    endpoint: Path,
    resolver: ResponseResolver<GraphQLResolverExtras<Any>, Any, Any>,
    options?: RequestHandlerOptions,
  ) {
    const info = createInfo(operationType, predicate, endpoint, resolver)
    super({ info, resolver, options })
    this.#endpoint = endpoint
    // A link may be spelt with `ws:`, for its subscriptions.
    this.#pattern = compilePath(typeof endpoint === 'string' ? toHttpUrl(endpoint) : endpoint)
    this.#isBroad = typeof endpoint !== 'string' || endpoint.endsWith('*')

    // A subclass may have options of its own, and its own way of matching.
    if (new.target !== GraphQLHandler) return
    this.adoptOptions(options)
    const route: Route = {
      keys: () => this.#pattern.keys,
      attempt: (exchange, usage) => {
        if (this[DECLARATION].isSpent(usage) || !this.#pattern.match(exchange.url)) return undefined
        const payload = payloadOf(exchange.incoming)
        return payload instanceof Promise
          ? payload.then((settled) => this.#attempt(exchange, usage, settled))
          : this.#attempt(exchange, usage, payload)
      },
      endpoint,
      explainMiss,
    }
    Object.defineProperty(this, ROUTE, { value: route })
  }

  /** @internal */
  [REDECLARE](rebase: Rebase): GraphQLHandler {
    const { operationType: type, operationName: name } = this.info
    const endpoint = rebase(this.#endpoint)
    const copy = new GraphQLHandler(type, name, endpoint, this.resolver, optionsOf(this))
    copy.#isBroad = this.#isBroad
    return copy
  }

  override async parse(args: {
    request: Request
    resolutionContext?: ResponseResolutionContext
  }): Promise<ParsedResult> {
    const { request, resolutionContext } = args
    const params = this.#pattern.match(splitUrl(request.url), resolutionContext?.baseUrl)
    const payload = params && (await payloadOfRequest(request))
    return {
      match: { matches: params !== undefined, params: params ?? {} },
      cookies: parseCookieHeader(request.headers.get('cookie') ?? ''),
      ...(payload?.kind === 'operation' && this.#fieldsOf(payload)),
    }
  }

  async predicate(args: { request: Request; parsedResult: ParsedResult }): Promise<boolean> {
    const { match, cookies, ...fields } = args.parsedResult
    const { operationType: type, operationName: name = '' } = fields
    if (!match.matches || !type || !selects(this.info, { type, name })) return false
    return this.#accepts(args.request, cookies, fields as OperationFields)
  }

  override async run(
    args: Parameters<RequestHandler['run']>[0],
  ): Promise<RequestHandlerResult<ParsedResult> | null> {
    const result = await super.run(args)
    const accept = args.request.headers.get('accept')
    return result && { ...result, response: withNegotiatedType(result.response, accept) }
  }

  log(args: { request: Request; response: Response; parsedResult?: ParsedResult }): Promise<void> {
    const { operationType, operationName } = args.parsedResult ?? {}
    const subject = operationType && `${operationType} ${operationName || '(anonymous)'}`
    return logRequest(this, args.request, args.response, subject)
  }

  protected override extendResolverArgs(args: {
    request: Request
    parsedResult: ParsedResult
  }): GraphQLResolverExtras<Any> {
    const { match: _, ...extras } = args.parsedResult
    return extras as GraphQLResolverExtras<Any>
  }

  #attempt(exchange: Exchange, usage: Usage, payload: Payload): ReturnType<Route['attempt']> {
    switch (payload?.kind) {
      case 'operation':
        return selects(this.info, payload) ? this.#answer(exchange, usage, payload) : undefined
      case 'malformed':
        return payload.isSurelyGraphQL || !this.#isBroad ? reject(exchange, payload) : undefined
      case 'batch':
        // A batch that no handler has a part in goes on whole, to other handlers or the network.
        return payload.parts.some((part) => part.kind === 'operation' && selects(this.info, part))
          ? answerBatch(exchange, payload).then((response) => ({
              response: negotiated(exchange, response),
            }))
          : undefined
      default:
        return undefined
    }
  }

  async #answer(
    exchange: Exchange,
    usage: Usage,
    operation: Operation,
  ): Promise<Attempt | undefined> {
    const fields = this.#fieldsOf(operation)
    if (typeof this.info.operationName === 'function') {
      const cookies = parseCookieHeader(exchange.cookieHeader)
      if (!(await this.#accepts(exchange.request, cookies, fields))) return undefined
    }
    const attempt = await this[DECLARATION].answerExchange(exchange, usage, fields)
    return attempt && { response: negotiated(exchange, attempt.response), parsedResult: fields }
  }

  async #accepts(
    request: Request,
    cookies: Record<string, string>,
    fields: OperationFields,
  ): Promise<boolean> {
    const predicate = this.info.operationName
    if (typeof predicate !== 'function') return true
    // A clone, so that the predicate may read the body and leave it for the resolver.
    const result = await predicate({ request: request.clone(), ...fields, cookies })
    return Boolean(typeof result === 'object' ? result?.matches : result)
  }

  #fieldsOf({ query, type, name, variables }: Operation): OperationFields {
    const assumedType = this.info.operationType === 'all' ? 'query' : this.info.operationType
    return { query, operationType: type ?? assumedType, operationName: name, variables }
  }
}

async function reject(exchange: Exchange, { message }: Malformed): Promise<Attempt> {
  warn(`${exchange} is not valid GraphQL, so the client got a 400. ${message}`)
  const response = HttpResponse.json({ errors: [{ message }] }, { status: 400 })
  return { response: negotiated(exchange, response) }
}

function negotiated(exchange: Exchange, response: Response | undefined): Response | undefined {
  return withNegotiatedType(response, exchange.incoming.header('accept'))
}
