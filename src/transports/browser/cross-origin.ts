import { discardBody } from '../../core/http/response-copy.ts'
import { setResponseFields } from '../../core/http/response-fields.ts'
import { splitUrl } from '../../core/http/url.ts'

export function isCrossOrigin(url: string): boolean {
  return splitUrl(url).origin !== origin
}

/** A browser takes a mocked response for the page's own. This hides of it what it would of a real one. */
export function asSeenFromPage(
  response: Response,
  { mode, integrity }: Pick<RequestInit, 'mode' | 'integrity'>,
): Response {
  if (response.type !== 'basic' || !response.url || !isCrossOrigin(response.url)) return response
  if (mode !== 'no-cors') return setResponseFields(response, { type: 'cors' })
  discardBody(response)
  if (integrity) throw new TypeError('Failed to fetch')
  return setResponseFields(Response.error(), { type: 'opaque' })
}
