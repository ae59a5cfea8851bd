import { pageUrl } from '../base/platform.ts'
import { splitCookieHeader, type CookiePair } from '../http/cookie-header.ts'
import { splitUrl, type UrlParts } from '../http/url.ts'
import { coversHost, type Cookie } from './cookie.ts'

export interface DocumentCookies {
  readonly url: UrlParts
  readonly pairs: readonly CookiePair[]
}

/** What `document.cookie` holds, in a browser or a DOM emulator. */
export function readDocumentCookies(): DocumentCookies | undefined {
  if (typeof document === 'undefined') return undefined
  try {
    return { url: splitUrl(pageUrl() ?? ''), pairs: splitCookieHeader(document.cookie) }
  } catch {
    // A sandboxed frame may not touch cookies.
    return undefined
  }
}

/**
 * Puts a mocked cookie in `document.cookie`, if a real cookie would be there. Returns whether the
 * cookie is now there.
 */
export function writeDocumentCookie(cookie: Cookie, setCookie: string): boolean {
  const page = readDocumentCookies()
  if (!page || cookie.httpOnly || !coversHost(cookie, page.url)) return false
  // The path is spelt out, because its default must be the request's directory and not the page's.
  document.cookie = `${setCookie}; Path=${cookie.path}`
  return readDocumentCookies()!.pairs.some(({ name }) => name === cookie.name)
}

export function removeDocumentCookie(cookie: Cookie): void {
  const domain = cookie.hostOnly ? '' : `; Domain=${cookie.domain}`
  const expired = `Expires=${new Date(1000).toUTCString()}${cookie.secure ? '; Secure' : ''}`
  writeDocumentCookie(cookie, `${cookie.name}=; ${expired}${domain}`)
}
