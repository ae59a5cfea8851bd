import { describeValue, StandinError } from '../base/errors.ts'
import { createRequestId } from '../exchange/exchange.ts'
import { answersRequests, type ForeignHandler } from './any-handler.ts'
import type { RequestHandler, ResponseResolutionContext } from './request-handler.ts'

/** Asks the handlers for a response, with no server or worker. */
export async function getResponse(
  handlers: ReadonlyArray<RequestHandler | ForeignHandler>,
  request: Request,
  resolutionContext?: ResponseResolutionContext,
): Promise<Response | undefined> {
  if (!Array.isArray(handlers)) {
    throw new StandinError(
      'ERR_STANDIN_INVALID_HANDLER',
      `getResponse(handlers, request) takes an array of handlers first, but got ${describeValue(handlers)}.`,
    )
  }
  const requestId = createRequestId()
  for (const handler of handlers.filter(answersRequests)) {
    const result = await handler.run({ request, requestId, resolutionContext })
    if (result?.response) return result.response
    if (result && request.bodyUsed) request = result.request
  }
  return undefined
}
