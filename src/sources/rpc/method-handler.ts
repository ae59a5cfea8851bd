import { DECLARATION } from '../../core/base/symbols.ts'
import type { RequestHandlerOptions } from '../../core/handlers/handler-options.ts'
import { HttpHandler } from '../../core/handlers/http-handler.ts'
import { exchangeOf } from '../../core/handlers/resolver-info.ts'
import { nameOf } from './names.ts'
import type { MockedMethod } from './mocked-method.ts'
import { loadEngine } from './peers.ts'

/** `MethodOptions_IdempotencyLevel.NO_SIDE_EFFECTS`, which lets a Connect client use GET. */
const NO_SIDE_EFFECTS = 1

/** `base` is empty for a service that may be anywhere. */
export function methodHandler(
  mocked: MockedMethod,
  base: string,
  options?: RequestHandlerOptions,
): HttpHandler {
  const ending = `/${nameOf(mocked.method)}`
  const path = (base || '*') + ending
  const handler = new HttpHandler(
    mocked.method.idempotency === NO_SIDE_EFFECTS ? /^(GET|POST)$/ : 'POST',
    path,
    async (info) => (await loadEngine()).answerCall(mocked, info, exchangeOf(info)),
    options,
    {
      redeclare: (rebase) =>
        methodHandler(mocked, String(rebase(base + ending)).slice(0, -ending.length), options),
    },
  )
  Object.assign(handler.info, { header: `RPC ${path}`, isRpc: true })
  handler[DECLARATION].decodeBody = async (request) =>
    (await loadEngine()).firstMessageOf(mocked, request)
  return handler
}
