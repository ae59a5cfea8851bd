import { StandinError } from '../../core/base/errors.ts'
import { logError, warn } from '../../core/base/log.ts'
import { ORIGINAL } from '../../core/base/symbols.ts'
import type { Any } from '../../core/base/types.ts'
import type { ResponseResolutionContext } from '../../core/handlers/request-handler.ts'
import { redactUrl } from '../../core/http/redaction.ts'
import type { MockedRequest } from './mocked-request.ts'
import { withForm } from './request-content.ts'
import type { RequestHandler, RequestHandlerResult } from './request-handler.ts'
import type { MockedResponse } from './response.ts'
import { chooseStrategy, type SharedOptions } from './unhandled.ts'

export interface HandleRequestOptions<ResponseType> {
  resolutionContext?: ResponseResolutionContext
  transformResponse?(response: MockedResponse<string>): ResponseType
  onPassthroughResponse?(request: MockedRequest): void
  onMockedResponse?(
    response: ResponseType,
    lookup: {
      handler: RequestHandler
      publicRequest: Any
      parsedRequest: Any
      response: MockedResponse
    },
  ): void
}

/** Asks msw 1 handlers for a response, for add-ons that carry requests themselves. */
export async function handleRequest<
  ResponseType extends Record<string, Any> = MockedResponse<string>,
>(
  request: MockedRequest,
  handlers: readonly RequestHandler[],
  options: SharedOptions,
  emitter: { emit(name: string, ...args: Any[]): unknown },
  hooks: HandleRequestOptions<ResponseType> = {},
): Promise<ResponseType | undefined> {
  const pass = (): undefined => {
    emitter.emit('request:end', request)
    hooks.onPassthroughResponse?.(request)
  }

  const original = request[ORIGINAL]
  original.content = await withForm(original.content, request.headers)
  emitter.emit('request:start', request)
  if (request.headers.get('x-msw-bypass') === 'true') return pass()

  const result = await lookUp(request, handlers, hooks.resolutionContext).catch((error) => {
    emitter.emit('unhandledException', error, request)
    throw error
  })
  if (!result) {
    await reportUnhandled(request, options)
    emitter.emit('request:unhandled', request)
  }
  if (!result?.response || result.response.passthrough) return pass()

  const { handler, response, request: publicRequest, parsedResult: parsedRequest } = result
  emitter.emit('request:match', request)
  const transformed = hooks.transformResponse?.(response) ?? (response as unknown as ResponseType)
  hooks.onMockedResponse?.(transformed, { handler, publicRequest, parsedRequest, response })
  emitter.emit('request:end', request)
  return transformed
}

/** The first handler that answers, or else the last that matched. */
async function lookUp(
  request: MockedRequest,
  handlers: readonly RequestHandler[],
  resolutionContext: ResponseResolutionContext | undefined,
): Promise<RequestHandlerResult<MockedRequest> | null> {
  let matched: RequestHandlerResult<MockedRequest> | null = null
  for (const handler of handlers) {
    matched = (await handler.run(request, resolutionContext)) ?? matched
    if (matched?.response) break
  }
  return matched
}

async function reportUnhandled(request: MockedRequest, options: SharedOptions): Promise<void> {
  const { onUnhandledRequest: given = 'warn' } = options
  const strategy = typeof given === 'function' ? await chooseStrategy(given, request) : given
  const miss = `No handler matched ${request.method} ${redactUrl(String(request.url))}`
  if (strategy === 'warn') warn(`${miss}, so it went to the real network.`)
  if (strategy !== 'error') return
  const message = `${miss}, so it was refused (onUnhandledRequest is "error").`
  logError(message)
  throw new StandinError('ERR_STANDIN_UNHANDLED_REQUEST', message)
}
