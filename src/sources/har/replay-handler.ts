import { runFor } from '../../core/current-exchange.ts'
import type { Exchange } from '../../core/exchange.ts'
import { HttpHandler, type HttpHandlerMethod } from '../../core/handlers/http-handler.ts'
import { REDECLARE, WRAPPER } from '../../core/handlers/redeclare.ts'
import { exchangeOf } from '../../core/handlers/resolver-info.ts'
import { ROUTE, type Attempt, type Route } from '../../core/handlers/route.ts'
import type { Usage } from '../../core/handlers/usage.ts'
import { compilePath } from '../../core/routing/path-pattern.ts'
import { REDACTED } from './secrets.ts'

export interface Responder {
  /** Whether a request at the handler's path is its to answer. It leaves the body unread. */
  accepts(request: Request): boolean | Promise<boolean>
  /**
   * There is no exchange outside a scope, as in `getResponse()`. `isWrapped` says that a group's
   * middleware will be given the response.
   */
  respond(request: Request, exchange: Exchange | undefined, isWrapped: boolean): Promise<Response>
}

/** A handler that may decline after a look at the whole request, and is indexed all the same. */
export class ReplayHandler extends HttpHandler {
  readonly #responder: Responder
  readonly #route: Route

  constructor(method: HttpHandlerMethod, path: string, responder: Responder) {
    super(method, path, (info) =>
      responder.respond(info.request, exchangeOf(info), this[WRAPPER] !== undefined),
    )
    this.#responder = responder
    const pattern = compilePath(path)
    this.#route = {
      keys: () => pattern.keys,
      attempt: (exchange, usage) => {
        const isSameMethod = typeof method !== 'string' || method === exchange.method.toUpperCase()
        const isMatch = isSameMethod && pattern.match(exchange.url)
        return isMatch ? this.#attempt(exchange, usage) : undefined
      },
    }
  }

  override get [ROUTE](): Route {
    return this.#route
  }

  /** Its path has an origin or starts with a wildcard, so no base URL changes it. */
  override [REDECLARE](): HttpHandler {
    return new ReplayHandler(this.info.method, this.info.path as string, this.#responder)
  }

  override async predicate(args: Parameters<HttpHandler['predicate']>[0]): Promise<boolean> {
    return (await super.predicate(args)) && this.#responder.accepts(args.request)
  }

  async #attempt(exchange: Exchange, usage: Usage): Promise<Attempt | undefined> {
    if (!(await this.#responder.accepts(exchange.request))) return undefined
    return runFor(exchange, () => this.answerMatched(exchange, usage, {}))
  }
}

/** A path that matches this address, and any credential where one was hidden. */
export function toPathPattern(address: string): string {
  const [, origin, pathname] = /^([^/]*\/\/[^/]*)?(.*)$/.exec(address)!
  const literal = pathname!.replace(/[\\:*+(){}]/g, '\\$&').replaceAll(REDACTED, '*')
  return (origin ?? '*://:host') + literal
}
