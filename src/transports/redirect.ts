import { isHttpUrl, splitUrl } from '../core/http/url.ts'
import { absoluteUrl } from './absolute-url.ts'

/** Where a redirect leads, by the rules that `fetch` and XHR share. */
export interface Redirect {
  readonly url: string
  readonly method: string
  readonly keepsBody: boolean
  /** Headers that must not be sent on. */
  readonly droppedHeaders: readonly string[]
}

export const MAX_REDIRECTS = 20

const BODY_HEADERS = ['encoding', 'language', 'location', 'type', 'length'].map(
  (name) => `content-${name}`,
)
const CREDENTIAL_HEADERS = ['authorization', 'proxy-authorization', 'cookie', 'host']

export function isRedirectStatus(status: number): boolean {
  return status === 301 || status === 302 || status === 303 || status === 307 || status === 308
}

/** Gives undefined if the response is no redirect, and throws if it leads nowhere valid. */
export function redirectOf(
  request: { method: string; url: string },
  response: Response,
): Redirect | undefined {
  const { status } = response
  const location = isRedirectStatus(status) ? response.headers.get('location') : null
  if (location === null) return undefined

  const url = absoluteUrl(location, request.url)
  if (!isHttpUrl(url)) throw new TypeError(`A redirect to "${location}" cannot be followed.`)
  const becomesGet =
    (status < 303 && request.method === 'POST') ||
    (status === 303 && request.method !== 'GET' && request.method !== 'HEAD')
  const leavesOrigin = splitUrl(url).origin !== splitUrl(request.url).origin
  return {
    url,
    method: becomesGet ? 'GET' : request.method,
    keepsBody: !becomesGet,
    droppedHeaders: [
      ...(becomesGet ? BODY_HEADERS : []),
      ...(leavesOrigin ? CREDENTIAL_HEADERS : []),
    ],
  }
}
