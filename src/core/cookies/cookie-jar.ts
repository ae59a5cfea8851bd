import type { Exchange } from '../exchange/exchange.ts'
import { joinCookieHeader, splitCookieHeader, type CookiePair } from '../http/cookie-header.ts'
import type { UrlParts } from '../http/url.ts'
import { Scope, type Slot } from '../scope/scope.ts'
import { appliesTo, createCookie, isLive, isSameCookie, type Cookie } from './cookie.ts'
import {
  readDocumentCookies,
  removeDocumentCookie,
  writeDocumentCookie,
  type DocumentCookies,
} from './document-cookies.ts'

/** Where a jar keeps its cookies, oldest first. */
export interface CookieStorage {
  read(): readonly Cookie[]
  write(cookies: readonly Cookie[]): void
}

function memoryStorage(cookies: readonly Cookie[] = []): CookieStorage {
  return {
    read: () => cookies,
    write: (next) => void (cookies = next),
  }
}

export const JAR: Slot<CookieJar> = {
  name: 'cookies',
  create: () => new CookieJar(),
  copy: (jar) => jar.copy(),
  reset: (jar, start) => jar.replaceWith(start),
}

export function jarOf(scope: Scope): CookieJar {
  return scope.get(JAR)
}

/** Remembers the cookies that mocked responses set, and gives them to handlers. Real servers never get them. */
export class CookieJar {
  readonly #storage: CookieStorage

  constructor(storage: CookieStorage = memoryStorage()) {
    this.#storage = storage
  }

  copy(): CookieJar {
    return new CookieJar(memoryStorage(this.#storage.read()))
  }

  /**
   * Replaces this jar's cookies with those of `other`. A cookie that goes is removed from
   * `document.cookie` too.
   */
  replaceWith(other: CookieJar | undefined): void {
    const kept = other ? other.#storage.read() : []
    for (const cookie of this.#storage.read()) {
      if (!kept.includes(cookie)) removeDocumentCookie(cookie)
    }
    this.#storage.write(kept)
  }

  list(): readonly Cookie[] {
    return this.#storage.read()
  }

  remove(cookies: readonly Cookie[]): void {
    this.#storage.write(this.list().filter((cookie) => !cookies.includes(cookie)))
  }

  store(setCookies: readonly string[], url: UrlParts): void {
    const cookies = [...this.#storage.read()]
    for (const setCookie of setCookies) {
      const cookie = createCookie(setCookie, url)
      if (!cookie) continue
      // A cookie that replaces another takes that cookie's place, so the order of age holds.
      const position = cookies.findIndex((stored) => isSameCookie(stored, cookie))
      cookies[position === -1 ? cookies.length : position] = {
        ...cookie,
        inDocument: writeDocumentCookie(cookie, setCookie),
      }
    }
    this.#storage.write(cookies.filter(isLive))
  }

  /** Adds the jar's and the page's cookies to those that the client sent, which take precedence. */
  addTo(exchange: Exchange): void {
    const stored = this.#storage.read()
    const page = readDocumentCookies()
    if (stored.length === 0 && !page?.pairs.length) return

    const live = stored.filter(isLive)
    const own = splitCookieHeader(exchange.cookieHeader)
    const fromJar = live
      .filter((cookie) => appliesTo(cookie, exchange.url))
      .sort((a, b) => b.path.length - a.path.length)
      .flatMap((cookie) => asThePageHasIt(cookie, page))
    const fromPage = page && sendsPageCookies(exchange, page) ? setByThePage(page, live) : []

    const added = [...fromJar, ...fromPage].filter(
      ({ name }) => !own.some((it) => it.name === name),
    )
    if (added.length > 0) exchange.cookieHeader = joinCookieHeader([...own, ...added])
  }
}

function isVisible(cookie: Cookie, page: DocumentCookies): boolean {
  return !cookie.httpOnly && appliesTo(cookie, page.url)
}

/** The page's scripts may have changed or removed a cookie that they can see. */
function asThePageHasIt(cookie: Cookie, page: DocumentCookies | undefined): CookiePair[] {
  if (!page || !isVisible(cookie, page)) return [cookie]
  const namesakes = page.pairs.filter(({ name }) => name === cookie.name)
  if (namesakes.length === 0) return cookie.inDocument ? [] : [cookie]
  return [namesakes.find(({ value }) => value === cookie.value) ?? namesakes[0]!]
}

function setByThePage(page: DocumentCookies, stored: readonly Cookie[]): CookiePair[] {
  const mirrored = stored.filter((cookie) => isVisible(cookie, page))
  return page.pairs.filter(({ name }) => !mirrored.some((cookie) => cookie.name === name))
}

function sendsPageCookies(exchange: Exchange, page: DocumentCookies): boolean {
  const { credentials = 'same-origin' } = exchange.incoming
  return (
    credentials === 'include' ||
    (credentials === 'same-origin' && exchange.url.origin === page.url.origin)
  )
}
