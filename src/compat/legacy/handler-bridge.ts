// Lets a handler of msw 1's shape be asked by code that knows only standard requests.
import type { ResponseResolutionContext } from '../../core/handlers/request-handler.ts'
import { logRequest } from '../../core/handlers/request-log.ts'
import type { Attempt, Route } from '../../core/handlers/route.ts'
import { HttpResponse } from '../../core/http/http-response.ts'
import type { MockedRequest } from './mocked-request.ts'
import { waitAsPolyfillDid } from './polyfill-turns.ts'
import { toMockedRequest, toStandardRequest } from './request-bridge.ts'
import { deliver, serializeResponse, type SerializedResponse } from './response-bridge.ts'
import { NetworkError, type MockedResponse } from './response.ts'

interface LegacyHandler {
  run(
    request: MockedRequest,
    resolutionContext?: ResponseResolutionContext,
  ): Promise<{ parsedResult: unknown; response?: MockedResponse | undefined } | null>
  log(request: MockedRequest, response: SerializedResponse, parsedResult: unknown): void
}

export async function answer(
  handler: LegacyHandler,
  request: Request,
  requestId: string,
  resolutionContext?: ResponseResolutionContext,
): Promise<Attempt | undefined> {
  try {
    const result = await handler.run(await toMockedRequest(request, requestId), resolutionContext)
    if (!result) return undefined
    if (result.response && !result.response.passthrough) await waitAsPolyfillDid()
    const response = result.response && (await deliver(result.response))
    // In msw 1 a cookie holds for its whole origin, whichever path set it.
    return { response, parsedResult: result.parsedResult, defaultCookiePath: '/' }
  } catch (error) {
    if (!(error instanceof NetworkError)) throw error
    await waitAsPolyfillDid()
    return { response: HttpResponse.error(), cause: error }
  }
}

/** `run()` as `getResponse()` and msw 2's add-ons call it. */
export async function runStandard(
  handler: LegacyHandler,
  args: { request: Request; requestId: string; resolutionContext?: ResponseResolutionContext },
): Promise<object | null> {
  const { request, requestId, resolutionContext } = args
  const attempt = await answer(handler, request, requestId, resolutionContext)
  return attempt ? { ...attempt, handler, request, requestId } : null
}

export async function printMocked(
  handler: LegacyHandler,
  { request, response, parsedResult }: Parameters<NonNullable<Route['log']>>[0],
): Promise<void> {
  const mocked = await toMockedRequest(request)
  return handler.log(mocked, serializeResponse(response), parsedResult)
}

/** The `log` of the built-in handlers. */
export async function logExchange(
  handler: object,
  request: MockedRequest,
  { body, status, statusText, headers }: SerializedResponse,
  subject?: string,
): Promise<void> {
  const response = new HttpResponse(body, { status, statusText, headers })
  return logRequest(handler, await toStandardRequest(request), response, subject)
}
