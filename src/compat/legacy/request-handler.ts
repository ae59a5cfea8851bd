import { brand } from '../../core/base/brand.ts'
import { describeValue, StandinError } from '../../core/base/errors.ts'
import { ROUTE, STEP, USAGE } from '../../core/base/symbols.ts'
import type { Any } from '../../core/base/types.ts'
import { runFor } from '../../core/exchange/current-exchange.ts'
import type { Exchange } from '../../core/exchange/exchange.ts'
import { setCallFrame } from '../../core/handlers/call-frame.ts'
import type { LifeCycleStep } from '../../core/handlers/life-cycle.ts'
import type { ResponseResolutionContext } from '../../core/handlers/request-handler.ts'
import type { Route } from '../../core/handlers/route.ts'
import { Usage } from '../../core/handlers/usage.ts'
import type { RouteKey } from '../../core/routing/route-key.ts'
import { defaultContext } from './context.ts'
import { answer, printMocked, runStandard } from './handler-bridge.ts'
import { MockedRequest } from './mocked-request.ts'
import { ResolverCalls, type ResponseResolver } from './resolver.ts'
import type { SerializedResponse } from './response-bridge.ts'
import { response as res, type MockedResponse } from './response.ts'

export interface RequestHandlerDefaultInfo {
  header: string
}

export interface RequestHandlerResult<PublicRequest> {
  handler: RequestHandler
  parsedResult: Any
  request: PublicRequest
  response?: MockedResponse | undefined
}

/** Rules requests out before their bodies are read. */
export interface Prefilter {
  keys(): readonly RouteKey[] | undefined
  admits(exchange: Exchange): boolean
}

/** Makes scopes and add-ons take these handlers for the current kind, whose protocol they speak. */
abstract class Branded {
  static {
    brand(this, 'RequestHandler')
  }

  readonly kind = 'request' as const
}

/** The base of msw 1's handlers. Extend it to match requests in a way of your own. */
export abstract class RequestHandler<
  Info extends RequestHandlerDefaultInfo = RequestHandlerDefaultInfo,
  RequestType extends MockedRequest = MockedRequest,
  ParsedResult = Any,
  PublicRequest extends MockedRequest = RequestType,
> extends Branded {
  static {
    brand(this, 'LegacyRequestHandler')
  }

  info: Info & { callFrame?: string }
  protected resolver: ResponseResolver<Any, Any>
  /** @internal */
  protected prefilter: Prefilter | undefined
  readonly #context: object
  /** By usage, so that each scope has its own place in a generator. */
  readonly #calls = new WeakMap<Usage, ResolverCalls>()
  /** For calls from outside any scope. */
  readonly #ownUsage = new Usage()
  #latestUsage = this.#ownUsage

  readonly #route: Route = {
    keys: () => this.prefilter?.keys(),
    attempt: (exchange, usage) =>
      isSpent(usage) || this.prefilter?.admits(exchange) === false
        ? undefined
        : runFor(exchange, () =>
            answer(this, exchange.request, exchange.id, {
              baseUrl: exchange.url.base,
              [USAGE]: usage,
            } as object),
          ),
    log: (mocked) => printMocked(this, mocked),
  }

  constructor(options: {
    info: Info
    resolver: ResponseResolver<Any, Any>
    ctx?: Record<string, (...args: Any[]) => unknown>
  }) {
    super()
    if (typeof options.resolver !== 'function') {
      throw new StandinError(
        'ERR_STANDIN_INVALID_HANDLER',
        `The handler ${options.info.header} needs a function, but got ${describeValue(options.resolver)}. Write (req, res, ctx) => res().`,
      )
    }
    this.info = { ...options.info }
    this.resolver = options.resolver
    this.#context = options.ctx ?? defaultContext
    setCallFrame(this.info, new.target)
  }

  /** @internal */
  get [ROUTE](): Route {
    return this.#route
  }

  /** @internal */
  [STEP](step: LifeCycleStep, usage: Usage | undefined): void {
    if (step !== 'restore') return
    usage?.restore()
    this.#ownUsage.restore()
  }

  /** Whether it has stepped aside, in the scope that used it last. */
  get shouldSkip(): boolean {
    return isSpent(this.#latestUsage)
  }

  set shouldSkip(shouldSkip: boolean) {
    setSpent(this.#latestUsage, shouldSkip)
  }

  markAsSkipped(shouldSkip: boolean = true): void {
    this.shouldSkip = shouldSkip
  }

  /** Decides, from what `parse` found, whether the request is this handler's. */
  abstract predicate(
    request: MockedRequest,
    parsedResult: ParsedResult,
    resolutionContext?: ResponseResolutionContext,
  ): boolean

  /** Prints a mocked request to the browser's console. */
  abstract log(request: RequestType, response: SerializedResponse, parsedResult: ParsedResult): void

  parse(_request: MockedRequest, _resolutionContext?: ResponseResolutionContext): ParsedResult {
    return null as ParsedResult
  }

  /** Whether the request matches. The resolver is not called. */
  test(request: MockedRequest, resolutionContext?: ResponseResolutionContext): boolean {
    return this.predicate(request, this.parse(request, resolutionContext), resolutionContext)
  }

  /** Matches the request and calls the resolver. Gives `null` if it does not match. */
  async run(
    request: MockedRequest,
    resolutionContext?: ResponseResolutionContext,
  ): Promise<RequestHandlerResult<PublicRequest> | null> {
    if (!(request instanceof MockedRequest)) return runStandard(this, request) as Any
    const usage = this.#enter((resolutionContext as { [USAGE]?: Usage } | undefined)?.[USAGE])
    if (isSpent(usage)) return null
    const parsedResult = this.parse(request, resolutionContext)
    if (!this.predicate(request, parsedResult, resolutionContext)) return null

    const publicRequest = this.getPublicRequest(request, parsedResult)
    const calls = this.#calls.get(usage) ?? new ResolverCalls()
    this.#calls.set(usage, calls)
    usage.uses++
    usage.isLimited = false
    const response = await calls.next(() => this.resolver(publicRequest, res, this.#context))
    if (response?.once) {
      // Only the response tells that it is `once`, and another request may have had it meanwhile.
      if (isSpent(usage)) return null
      setSpent(usage, true)
    }
    return { handler: this, parsedResult, request: publicRequest, response }
  }

  /** What the resolver gets as `req`. */
  protected getPublicRequest(request: MockedRequest, _parsedResult: ParsedResult): PublicRequest {
    return request as PublicRequest
  }

  /** A handler that was marked as skipped outside any scope takes the mark into the next one. */
  #enter(usage: Usage = this.#ownUsage): Usage {
    if (this.#latestUsage === this.#ownUsage && this.shouldSkip) setSpent(usage, true)
    return (this.#latestUsage = usage)
  }
}

function isSpent(usage: Usage): boolean {
  return usage.isLimited && usage.uses > 0
}

function setSpent(usage: Usage, spent: boolean): void {
  usage.isLimited = spent
  if (spent) usage.uses ||= 1
}
