import { afterRealTime } from '../../core/base/real-timers.ts'
import type { Any, MaybePromise } from '../../core/base/types.ts'
import { LONGEST_TIMEOUT } from '../../core/exchange/delay.ts'
import type { DefaultBodyType } from '../../core/http/body-types.ts'
import { HttpResponse } from '../../core/http/http-response.ts'
import { passthrough } from '../../core/http/passthrough.ts'
import { sourceOf } from '../../core/http/response-source.ts'
import { createHeaders, type LegacyHeaders } from './headers.ts'
import type { MockedResponse } from './response.ts'

/** A response as msw 1's servers show it to listeners. */
export interface IsomorphicResponse {
  status: number
  statusText: string
  headers: LegacyHeaders
  body?: string
}

/** A response as a handler's `log` gets it. */
export interface SerializedResponse<BodyType extends DefaultBodyType = Any> {
  status: number
  statusText: string
  headers: Record<string, string>
  body: BodyType
  delay?: number
}

/** Waits out the response's delay, and gives it in standard form. */
export async function deliver(mocked: MockedResponse): Promise<Response> {
  if (mocked.passthrough) return passthrough()
  const { body, status, statusText, headers, delay } = mocked
  // No timer, so nothing is left to keep a test runner alive.
  if (delay === LONGEST_TIMEOUT) await new Promise(() => {})
  // As in msw 1, a fake clock does not hold the response back.
  if (delay) await new Promise<void>((resolve) => afterRealTime(delay, resolve))
  return new HttpResponse(body, { status, statusText, headers })
}

/** Gives a promise only where the body is not already text. */
export function toIsomorphicResponse(response: Response): MaybePromise<IsomorphicResponse> {
  const { status, statusText } = response
  const head = { status, statusText, headers: createHeaders(response.headers) }
  const whole = sourceOf(response)?.body
  if (whole === null || typeof whole === 'string') return { ...head, body: whole as string }
  return response.text().then(
    (body) => ({ ...head, body }),
    () => head,
  )
}

export function serializeResponse(response: Response): SerializedResponse {
  const { status, statusText, headers } = response
  const whole = sourceOf(response)?.body
  const body = whole === undefined ? response.body : whole
  return { status, statusText, headers: createHeaders(headers).all(), body }
}
