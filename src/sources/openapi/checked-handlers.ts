import type { AnyHandler } from '../../core/handlers/any-handler.ts'
import { group } from '../../core/handlers/groups/group.ts'
import { toHandlers, type HandlerList } from '../../core/handlers/handler-list.ts'
import { isPassthroughResponse } from '../../core/http/passthrough.ts'
import { Call, describeRequest, enclosingExchange, reportFailure } from './answers/call.ts'
import type { Gate } from './answers/gate.ts'
import type { Routes } from './routing/routes.ts'
import { findOperation } from './routing/twins.ts'

/** Copies of hand-written handlers, with both sides of each exchange held to the document. */
export function checkedHandlers(
  routes: Routes,
  gate: Gate,
  name: string,
  lists: HandlerList[],
): AnyHandler[] {
  return group(
    {
      async around(info, next) {
        const exchange = enclosingExchange(info)
        const { request } = info
        const match = await findOperation(routes, request, exchange?.url)
        if (!match) {
          const response = await next()
          if (!response || isPassthroughResponse(response)) return response
          reportFailure(
            exchange,
            `A checked handler answered ${describeRequest(request)}, which is no operation in the document (${name}). Correct its method or path, or give fromOpenApi() the baseUrl that the app uses.`,
          )
          return response
        }
        return Call.run({ ...match, request, exchange }, async (call) => {
          const refusal = await gate.refusalOf(call, true)
          if (refusal) return refusal
          const response = await next()
          if (response) await call.audit(response)
          return response
        })
      },
    },
    toHandlers('check', lists),
  )
}
