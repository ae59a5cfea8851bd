import { parseSetCookie } from 'cookie-es'
import type { CookiePair } from '../http/cookie-header.ts'
import { hostnameOf, type UrlParts } from '../http/url.ts'

/** A stored cookie, as in RFC 6265 section 5.3. */
export interface Cookie extends CookiePair {
  readonly domain: string
  readonly hostOnly: boolean
  readonly path: string
  /** Milliseconds since the epoch. Absent for a session cookie. */
  readonly expires?: number | undefined
  readonly secure: boolean
  readonly httpOnly: boolean
  /** Whether the cookie is in `document.cookie` too, where the page may change or remove it. */
  readonly inDocument?: boolean
}

/** `Date` reads "0" as the year 2000, but a cookie's date is void without a time of day. */
const EXPIRES_WITHOUT_TIME = /;\s*expires\s*=(?![^;]*\d:\d\d?:\d)[^;]*/gi

/** Reads a `Set-Cookie` value that came from `url`. Gives undefined if it must be ignored. */
export function createCookie(setCookie: string, url: UrlParts): Cookie | undefined {
  const name = /^([^=;]*)=/.exec(setCookie)?.[1]!.trim()
  // The parser is not shown the name, because it refuses names that `Object.prototype` has.
  const anonymous = setCookie.replace(/^[^=]*/, 'cookie').replace(EXPIRES_WITHOUT_TIME, '')
  const parsed = parseSetCookie(anonymous, { decode: false })
  if (!name || !parsed) return undefined

  const host = hostnameOf(url)
  const domain = parsed.domain || host
  // With no list of public suffixes to consult, only top-level domains are refused.
  if (domain !== host && !(domain.includes('.') && isSubdomain(host, domain))) return undefined

  return {
    name,
    value: parsed.value,
    domain,
    hostOnly: !parsed.domain,
    path: parsed.path?.startsWith('/') ? parsed.path : defaultPath(url.pathname),
    expires:
      parsed.maxAge === undefined ? parsed.expires?.getTime() : Date.now() + parsed.maxAge * 1000,
    secure: parsed.secure ?? false,
    httpOnly: parsed.httpOnly ?? false,
  }
}

export function isLive(cookie: Cookie): boolean {
  return cookie.expires === undefined || cookie.expires > Date.now()
}

export function isSameCookie(a: Cookie, b: Cookie): boolean {
  return a.name === b.name && a.domain === b.domain && a.path === b.path
}

export function appliesTo(cookie: Cookie, url: UrlParts): boolean {
  return (
    coversHost(cookie, url) &&
    coversPath(cookie.path, url.pathname) &&
    (!cookie.secure || isTrustworthy(url))
  )
}

export function coversHost(cookie: Cookie, url: UrlParts): boolean {
  const host = hostnameOf(url)
  return host === cookie.domain || (!cookie.hostOnly && isSubdomain(host, cookie.domain))
}

function isSubdomain(host: string, domain: string): boolean {
  const isIpAddress = /^[\d.]+$|^\[/.test(host)
  return !isIpAddress && host.endsWith(`.${domain}`)
}

function coversPath(cookiePath: string, path: string): boolean {
  return path === cookiePath || path.startsWith(cookiePath.replace(/\/?$/, '/'))
}

function defaultPath(path: string): string {
  return path.slice(0, path.lastIndexOf('/')) || '/'
}

/** Browsers send `Secure` cookies to loopback hosts over plain HTTP too. */
function isTrustworthy(url: UrlParts): boolean {
  return (
    url.origin.startsWith('https:') ||
    /(^|\.)localhost$|^127\.[\d.]+$|^\[::1\]$/.test(hostnameOf(url))
  )
}
