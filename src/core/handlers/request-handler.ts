import { brand } from '../base/brand.ts'
import { DECLARATION, STEP, USAGE } from '../base/symbols.ts'
import type { Any, MaybePromise } from '../base/types.ts'
import type { StrictRequest } from '../http/body-types.ts'
import { setCallFrame } from './call-frame.ts'
import { Declaration } from './declaration.ts'
import { checkHandlerOptions, type RequestHandlerOptions } from './handler-options.ts'
import type { LifeCycleStep } from './life-cycle.ts'
import type { ResponseResolver } from './resolver.ts'
import { Usage } from './usage.ts'

export interface ResponseResolutionContext {
  /** What relative paths resolve against, in place of the page's address. */
  baseUrl?: string
  /** Whether the handler is to log nothing. */
  quiet?: boolean
}

export interface RequestHandlerResult<ParsedResult> {
  handler: RequestHandler
  parsedResult?: ParsedResult
  request: Request
  requestId: string
  response?: Response
}

// This is msw's face of a handler. What the handler does is in its `Declaration` and its `Route`.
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
  declare readonly [DECLARATION]: Declaration

  constructor(args: { info: Info; resolver: ResponseResolver<Any>; options?: Options }) {
    this.info = { ...args.info }
    this.resolver = args.resolver
    const value = new Declaration({ once: args.options?.once }, (info) => this.resolver(info))
    Object.defineProperty(this, DECLARATION, { value })
    setCallFrame(this.info, new.target)
  }

  /** Whether the handler has matched a request, in the scope that used it last. */
  get isUsed(): boolean {
    return this[DECLARATION].latestUsage.uses > 0
  }

  set isUsed(isUsed: boolean) {
    const { latestUsage, options } = this[DECLARATION]
    latestUsage.uses = isUsed ? (options.times ?? 1) : 0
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
    return matches && this[DECLARATION].meetsConditions(args.request)
  }

  /** Matches the request and calls the resolver. Gives `null` if it does not match. */
  async run(args: {
    request: StrictRequest<Any>
    requestId: string
    resolutionContext?: ResponseResolutionContext
  }): Promise<RequestHandlerResult<ParsedResult> | null> {
    const { request, requestId, resolutionContext } = args
    const scoped = (resolutionContext as { [USAGE]?: Usage } | undefined)?.[USAGE]
    const declaration = this[DECLARATION]
    const usage = scoped ?? declaration.ownUsage
    if (declaration.isSpent(usage)) return null

    const parsedResult = await this.parse({ request, resolutionContext })
    if (!(await this.predicate({ request, parsedResult, resolutionContext }))) return null

    // The next handler needs an unread body. A scope rebuilds the request, and any other caller
    // gets a clone.
    const unread = scoped || !request.body || request.bodyUsed ? request : request.clone()
    const attempt = await declaration.answer(args, usage, (cleanups) => ({
      ...this.extendResolverArgs({ request, parsedResult }),
      request,
      requestId,
      finalize: cleanups.finalizeOnAbort(() => request.signal),
    }))
    return attempt
      ? ({
          handler: this,
          parsedResult,
          request: unread,
          requestId,
          ...attempt,
        } as RequestHandlerResult<ParsedResult>)
      : null
  }

  /** Starts a generator resolver again. `resetHandlers()` calls it on the handlers that stay. */
  reset(): void {
    void this[DECLARATION].latestUsage.rewind()
  }

  /** Lets a used `once` handler answer again. `restoreHandlers()` calls it. */
  restore(): void {
    this[DECLARATION].latestUsage.restore()
  }

  /** Called when a reset removes the handler, or its server closes. Override it to clean up. */
  dispose(): MaybePromise<void> {
    return this[DECLARATION].latestUsage.rewind()
  }

  /** @internal */
  [STEP](step: LifeCycleStep, usage: Usage | undefined): MaybePromise<void> {
    // The scope has no usage if the handler was only ever run by an add-on, which counts in `ownUsage`.
    const declaration = this[DECLARATION]
    return declaration.within(usage ?? declaration.ownUsage, () => this[step]())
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
    this[DECLARATION].options = { ...options }
    if (options.name) this.info.name = options.name
  }
}
