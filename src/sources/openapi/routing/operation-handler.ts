import { OPERATION } from '../../../core/base/symbols.ts'
import type { RequestHandlerOptions } from '../../../core/handlers/handler-options.ts'
import { HttpHandler } from '../../../core/handlers/http-handler.ts'
import type { ResponseResolverInfo } from '../../../core/handlers/resolver.ts'
import type { PathValues } from '../contract/request-check.ts'
import type { Operation } from '../operation.ts'
import type { Routes } from './routes.ts'
import { suitsBest } from './twins.ts'

export type OperationInfo = ResponseResolverInfo<{
  params: PathValues
  cookies: Record<string, string>
}>

export interface OperationHandlerInit {
  readonly routes: Routes
  readonly operation: Operation
  readonly resolver: (info: OperationInfo) => Promise<Response | undefined>
  readonly options: RequestHandlerOptions
  /** Called by `reset()`. */
  readonly forget: (() => void) | undefined
}

/** Answers one operation, at all of its servers. */
export function operationHandler(init: OperationHandlerInit): HttpHandler {
  const { routes, operation, resolver, options, forget } = init
  const patterns = routes.patternsOf(operation)
  const handler = new HttpHandler(
    operation.method,
    routes.pathsOf(operation)[0]!,
    resolver,
    options,
    {
      forget,
      pattern: {
        get keys() {
          return patterns.flatMap((pattern) => pattern.keys ?? [])
        },
        match: (url, base = url.base) => routes.match(operation, { ...url, base })?.params,
      },
      accepts(candidate) {
        const match = routes.match(operation, candidate.url)
        return !match?.twins.length || suitsBest(match, candidate.request)
      },
      redeclare: (rebase) => operationHandler({ ...init, routes: routes.rebased(rebase) }),
    },
  )
  return Object.defineProperty(handler, OPERATION, { value: operation })
}
