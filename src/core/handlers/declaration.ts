import { DECLARATION } from '../base/symbols.ts'
import type { Any } from '../base/types.ts'
import { runFor } from '../exchange/current-exchange.ts'
import { Exchange } from '../exchange/exchange.ts'
import { Cleanups } from './cleanups.ts'
import { hasConditions, mismatchesOf, type DecodeBody } from './conditions/conditions.ts'
import { limitOf, type RequestHandlerOptions } from './handler-options.ts'
import { createResolverInfo } from './resolver-info.ts'
import type { Attempt } from './route.ts'
import { Usage } from './usage.ts'

/** Builds a resolver's argument. */
type CreateInfo = (cleanups: Cleanups) => Any

/** Calls a resolver inside a group's middleware. */
export interface ResolverWrapper {
  respond(
    usage: Usage,
    createInfo: CreateInfo,
    resolver: (info: Any) => unknown,
  ): Promise<Response | undefined>
}

/** A request that has passed a handler's method, path and predicate. */
interface Candidate {
  /**
   * Read only if the handler has conditions, because an exchange builds its `Request` on the first
   * read.
   */
  readonly request: Request
}

/**
 * What a handler was declared with, and the one way in which its resolver is run. A scope and
 * msw's `run()` both come here once they have matched a request.
 */
export class Declaration {
  options: RequestHandlerOptions
  wrapper: ResolverWrapper | undefined
  /** For a handler whose conditions compare a decoded body, such as protobuf's. */
  decodeBody: DecodeBody | undefined
  readonly #resolve: (info: Any) => unknown
  /** For calls from outside any scope, such as `getResponse()`. */
  #ownUsage: Usage | undefined
  /**
   * The usage that `isUsed`, `reset()`, `restore()` and `dispose()` act on. It belongs to the scope
   * that used the handler last, except during `within()`.
   */
  #latestUsage: Usage | undefined

  constructor(options: RequestHandlerOptions, resolve: (info: Any) => unknown) {
    this.options = options
    this.#resolve = resolve
  }

  get ownUsage(): Usage {
    return (this.#ownUsage ??= new Usage())
  }

  get latestUsage(): Usage {
    return this.#latestUsage ?? this.ownUsage
  }

  /**
   * Runs a life-cycle method against one scope's usage. The usage cannot be an argument: a subclass
   * calls `super.reset()` with none, and may read or set `isUsed`.
   */
  within<Result>(usage: Usage, method: () => Result): Result {
    const latest = this.#latestUsage
    this.#latestUsage = usage
    try {
      return method()
    } finally {
      this.#latestUsage = latest
    }
  }

  isSpent(usage: Usage): boolean {
    return usage.uses >= limitOf(this.options)
  }

  async meetsConditions(request: Request): Promise<boolean> {
    const { options, decodeBody } = this
    return (
      !hasConditions(options) || (await mismatchesOf(options, request, decodeBody)).length === 0
    )
  }

  /** Calls the resolver. Gives undefined if a condition fails, or the handler is used up. */
  async answer(
    candidate: Candidate,
    usage: Usage,
    createInfo: CreateInfo,
    exchange?: Exchange,
  ): Promise<Attempt | undefined> {
    if (hasConditions(this.options) && !(await this.meetsConditions(candidate.request)))
      return undefined
    // This is checked last, because another request may have used the handler up while the body was
    // read.
    if (this.isSpent(usage)) return undefined
    this.#latestUsage = usage
    usage.isLimited = limitOf(this.options) < Infinity
    const respond = (): Promise<Response | undefined> =>
      this.wrapper?.respond(usage, createInfo, this.#resolve) ??
      usage.respond((cleanups) => this.#resolve(createInfo(cleanups)))
    return { response: await (exchange ? runFor(exchange, respond) : respond()) }
  }

  /** As `answer`, for a request in a scope. The resolver gets `fields` beside the usual ones. */
  answerExchange(exchange: Exchange, usage: Usage, fields: object): Promise<Attempt | undefined> {
    return this.answer(
      exchange,
      usage,
      (cleanups) => createResolverInfo(exchange, cleanups, fields),
      exchange,
    )
  }
}

/** Undefined for a handler that is not a `RequestHandler` of standin's. */
export function declarationOf(handler: object): Declaration | undefined {
  return (handler as { [DECLARATION]?: Declaration })[DECLARATION]
}

/** Empty for a foreign handler. */
export function optionsOf(handler: object): RequestHandlerOptions {
  return declarationOf(handler)?.options ?? {}
}
