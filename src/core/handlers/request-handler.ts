import { brand } from '../brand.ts'
import { hasConditions, mismatchesOf } from '../conditions/conditions.ts'
import type { StrictRequest } from '../responses/body-types.ts'
import type { Any, MaybePromise } from '../types.ts'
import { setCallFrame } from './call-frame.ts'
import type { Cleanups } from './cleanups.ts'
import {
  checkHandlerOptions,
  limitOf,
  OPTIONS,
  type RequestHandlerOptions,
} from './handler-options.ts'
import { STEP, type LifeCycleStep } from './life-cycle.ts'
import { WRAPPER, type ResolverWrapper } from './redeclare.ts'
import type { ResponseResolver } from './resolver.ts'
import { USAGE } from './route.ts'
import { Usage } from './usage.ts'

export type { RequestHandlerOptions }

export interface ResponseResolutionContext {
  /** What relative paths resolve against, in place of the page's address. */
  baseUrl?: string
  quiet?: boolean
}

export interface RequestHandlerResult<ParsedResult> {
  handler: RequestHandler
  parsedResult?: ParsedResult
  request: Request
  requestId: string
  response?: Response
}

/** The base of all request handlers. Extend it to match requests in a way of your own. */
export abstract class RequestHandler<
  Info extends { header: string } = { header: string },
  ParsedResult extends Record<string, Any> | undefined = Any,
  ResolverExtras extends Record<string, unknown> = Any,
  Options extends { once?: boolean } = RequestHandlerOptions,
> {
  static {
    brand(this, 'RequestHandler')
  }

  readonly kind = 'request' as const
  info: Info & { callFrame?: string; name?: string }
  protected resolver: ResponseResolver<ResolverExtras, Any, Any>
  /** @internal */
  declare [WRAPPER]?: ResolverWrapper
  #options: RequestHandlerOptions
  /** For calls from outside any scope, such as `getResponse()`. */
  #ownUsage: Usage | undefined
  #latestUsage: Usage | undefined

  constructor(args: { info: Info; resolver: ResponseResolver<Any>; options?: Options }) {
    this.info = { ...args.info }
    this.resolver = args.resolver
    this.#options = { once: args.options?.once }
    setCallFrame(this.info, new.target)
  }

  /** Whether it has matched a request, in the scope that used it last. */
  get isUsed(): boolean {
    return Boolean(this.#latestUsage?.uses)
  }

  set isUsed(isUsed: boolean) {
    this.#latestUsage ??= this.#ownUsage ??= new Usage()
    this.#latestUsage.uses = isUsed ? (this.#options.times ?? 1) : 0
  }

  /** @internal */
  get [OPTIONS](): RequestHandlerOptions {
    return this.#options
  }

  /** Decides, from what `parse` found, whether the request is this handler's. */
  abstract predicate(args: {
    request: Request
    parsedResult: ParsedResult
    resolutionContext?: ResponseResolutionContext
  }): boolean | Promise<boolean>

  /** Prints a mocked request to the browser's console. */
  abstract log(args: { request: Request; response: Response; parsedResult: ParsedResult }): void

  async parse(_args: {
    request: Request
    resolutionContext?: ResponseResolutionContext
  }): Promise<ParsedResult> {
    return {} as ParsedResult
  }

  /** Whether the request matches. The resolver is not called. */
  async test(args: {
    request: Request
    resolutionContext?: ResponseResolutionContext
  }): Promise<boolean> {
    const matches = await this.predicate({ ...args, parsedResult: await this.parse(args) })
    return matches && this.meetsConditions(args.request)
  }

  /** Matches the request and calls the resolver. Gives `null` if it does not match. */
  async run(args: {
    request: StrictRequest<Any>
    requestId: string
    resolutionContext?: ResponseResolutionContext
  }): Promise<RequestHandlerResult<ParsedResult> | null> {
    const { request, requestId, resolutionContext } = args
    const scoped = (resolutionContext as { [USAGE]?: Usage } | undefined)?.[USAGE]
    const usage = scoped ?? (this.#ownUsage ??= new Usage())
    if (this.isSpent(usage)) return null

    const parsedResult = await this.parse({ request, resolutionContext })
    const matches =
      (await this.predicate({ request, parsedResult, resolutionContext })) &&
      (await this.meetsConditions(request))
    // Asked again, because another request may have used it in the meantime.
    if (!matches || this.isSpent(usage)) return null

    // A scope can rebuild the request. Any other caller gets a copy that the resolver has not read.
    const unread = scoped || !request.body || request.bodyUsed ? request : request.clone()
    const response = await this.invokeResolver(usage, (cleanups) => ({
      ...this.extendResolverArgs({ request, parsedResult }),
      request,
      requestId,
      finalize: cleanups.finalizeOnAbort(() => request.signal),
    }))
    return { handler: this, parsedResult, request: unread, requestId, response }
  }

  /** Starts a generator resolver again. `resetHandlers()` calls it on the handlers that stay. */
  reset(): void {
    void this.#latestUsage?.rewind()
  }

  /** Lets a used `once` handler answer again. `restoreHandlers()` calls it. */
  restore(): void {
    this.#latestUsage?.restore()
  }

  /** Called when a reset removes the handler, or its server closes. Override it to clean up. */
  dispose(): MaybePromise<void> {
    return this.#latestUsage?.rewind()
  }

  /** @internal A subclass's `super.reset()` must reach the calling scope's state and no other. */
  [STEP](step: LifeCycleStep, usage: Usage | undefined): MaybePromise<void> {
    const latest = this.#latestUsage
    // A scope may only list the handler, for an add-on that calls `run()` by itself.
    this.#latestUsage = usage ?? this.#ownUsage
    try {
      return this[step]()
    } finally {
      this.#latestUsage = latest
    }
  }

  /** What the resolver gets beside `request`, `requestId` and `finalize`. */
  protected extendResolverArgs(_args: {
    request: Request
    parsedResult: ParsedResult
  }): ResolverExtras {
    return {} as ResolverExtras
  }

  /** @internal For the built-in handlers. A subclass may give these names a meaning of its own. */
  protected adoptOptions(options: RequestHandlerOptions | undefined): void {
    if (options === undefined) return
    checkHandlerOptions(this.info.header, options)
    this.#options = { ...options }
    if (options.name) this.info.name = options.name
  }

  /** @internal */
  protected get isConditional(): boolean {
    return hasConditions(this.#options)
  }

  /** @internal */
  protected async meetsConditions(request: Request): Promise<boolean> {
    return !this.isConditional || (await mismatchesOf(this.#options, request)).length === 0
  }

  /** @internal */
  protected isSpent(usage: Usage): boolean {
    return usage.uses >= limitOf(this.#options)
  }

  /** @internal */
  protected invokeResolver(
    usage: Usage,
    createInfo: (cleanups: Cleanups) => Parameters<ResponseResolver<ResolverExtras, Any>>[0],
  ): Promise<Response | undefined> {
    this.#latestUsage = usage
    usage.isLimited = limitOf(this.#options) < Infinity
    return (
      this[WRAPPER]?.respond(usage, createInfo, (info) => this.resolver(info)) ??
      usage.respond((cleanups) => this.resolver(createInfo(cleanups)))
    )
  }
}
