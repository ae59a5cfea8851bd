import { REDECLARE } from '../../core/base/symbols.ts'
import type { Any } from '../../core/base/types.ts'
import {
  HttpHandler,
  type HttpHandlerMethod,
  type HttpRequestResolverExtras,
} from '../../core/handlers/http-handler.ts'
import type { Rebase } from '../../core/handlers/rebase.ts'
import type { ResponseResolver } from '../../core/handlers/resolver.ts'
import type { PathParams } from '../../core/routing/path-params.ts'
import type { Stop } from './walk.ts'

export type Resolver = ResponseResolver<HttpRequestResolverExtras<PathParams>, Any, Any>

/** Finds the router's part of a request that a handler's path matched. Undefined refuses it. */
export type Locate = (request: Request, params: PathParams) => Omit<Stop, 'layer'> | undefined

/** Sees all that is under a scope, for a RegExp route or for middleware that no route follows. */
export class ScopeHandler extends HttpHandler {
  readonly #locate: Locate

  constructor(method: HttpHandlerMethod, pattern: string, resolver: Resolver, locate: Locate) {
    super(method, pattern, resolver)
    this.#locate = locate
  }

  override [REDECLARE](rebase: Rebase): HttpHandler {
    const { method, path } = this.info
    return new ScopeHandler(method, rebase(path as string), this.resolver, this.#locate)
  }

  override async predicate(args: Parameters<HttpHandler['predicate']>[0]): Promise<boolean> {
    const { params = {} } = args.parsedResult.match
    return (await super.predicate(args)) && this.#locate(args.request, params) !== undefined
  }

  /** A request that it only looked at stays unhandled, or a logger would let every miss out. */
  override async run(args: Parameters<HttpHandler['run']>[0]): ReturnType<HttpHandler['run']> {
    const result = await super.run(args)
    return result?.response ? result : null
  }
}
