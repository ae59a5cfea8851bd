import type { Any } from '../base/types.ts'
import { HttpResponse } from './http-response.ts'

/** The header that marks a response as `passthrough()`. It is msw's, as add-ons set it by hand. */
export const INTENTION_HEADER = 'x-msw-intention'
export const INTENTION = 'passthrough'

/**
 * Return it from a resolver to send the request to the real network.
 * @example
 * http.get('https://api.test/health', () => passthrough())
 */
export function passthrough(): HttpResponse<Any> {
  return new HttpResponse(null, {
    status: 302,
    statusText: 'Passthrough',
    headers: { [INTENTION_HEADER]: INTENTION },
  })
}

/** Whether a response is one that `passthrough()` gave. */
export function isPassthroughResponse(response: Response): boolean {
  return response.status === 302 && response.headers.get(INTENTION_HEADER) === INTENTION
}
