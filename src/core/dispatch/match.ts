import { USAGE } from '../base/symbols.ts'
import { runFor } from '../exchange/current-exchange.ts'
import { Exchange } from '../exchange/exchange.ts'
import { declarationOf } from '../handlers/declaration.ts'
import { runForeign } from '../handlers/foreign.ts'
import { RequestHandler } from '../handlers/request-handler.ts'
import { routeOf, type Attempt } from '../handlers/route.ts'
import { Usage } from '../handlers/usage.ts'
import { handlersOf } from '../scope/handler-set.ts'
import type { Turn } from './passage.ts'

/** Tries the scope's handlers in order, until one answers. */
export async function match(turn: Turn): Promise<void> {
  const { exchange } = turn
  const handlers = handlersOf(turn.scope)
  const { usages } = handlers
  const { stack } = turn.mock.pin ?? handlers
  for (const handler of stack.candidates(exchange.url.address, exchange.url.base)) {
    try {
      const pending = attempt(handler, exchange, usages.of(handler))
      const result = pending && (await pending)
      if (!result && !exchange.isAborted) continue
      const { response, parsedResult, cause, defaultCookiePath } = result ?? {}
      turn.resolution = { handler, response, parsedResult, cause, defaultCookiePath }
      if (exchange.isAborted) return
      usages.noteMatch(handler, exchange)
      if (response) return
    } catch (error) {
      usages.noteMatch(handler, exchange)
      turn.resolution = { handler, thrown: { error } }
      return
    }
  }
}

function attempt(
  handler: RequestHandler,
  exchange: Exchange,
  usage: Usage,
): Promise<Attempt | null | undefined> | undefined {
  const route = routeOf(handler)
  if (route) return route.attempt(exchange, usage)
  if (!declarationOf(handler)) return runFor(exchange, () => runForeign(handler, exchange))
  // A subclass may override `run()`. The scope's usage goes inside `resolutionContext`, which the
  // subclass passes on to `super.run()`.
  const resolutionContext = { baseUrl: exchange.url.base, [USAGE]: usage }
  return runFor(exchange, () =>
    handler.run({ request: exchange.request, requestId: exchange.id, resolutionContext }),
  )
}
