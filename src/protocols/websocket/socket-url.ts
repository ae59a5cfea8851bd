import { pageUrl } from '../../core/base/platform.ts'
import { splitUrl } from '../../core/http/url.ts'
import type { Path, PathParams } from '../../core/routing/path-params.ts'
import { compilePath } from '../../core/routing/path-pattern.ts'

export function toHttpUrl(url: string): string {
  return url.replace(/^ws(s?):/i, 'http$1:')
}

export function toSocketUrl(url: string): string {
  return url.replace(/^http(s?):/i, 'ws$1:')
}

export type SocketMatcher = (url: string, baseUrl?: string) => PathParams | undefined

/** `ws:` and `http:` name the same place, in the path as in the URL. */
export function compileSocketPath(path: Path): SocketMatcher {
  // As `http:`, the path gets the same treatment of ports and hosts as a request handler's.
  const pattern = compilePath(typeof path === 'string' ? toHttpUrl(path) : path)
  return (url, baseUrl) => {
    const base = toHttpUrl(baseUrl || pageUrl() || '')
    // Socket.IO adds this to the address that the application gave it.
    const asGiven = url.replace(/^(\w+:\/\/[^/]*)\/socket\.io\//, '$1/')
    for (const each of new Set([asGiven, url])) {
      const params =
        pattern.match(splitUrl(toSocketUrl(each)), base) ??
        pattern.match(splitUrl(toHttpUrl(each)), base)
      if (params) return params
    }
    return undefined
  }
}
