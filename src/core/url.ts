/** The parts of an absolute URL that routing and cookies need. */
export interface UrlParts {
  /** Without the fragment. */
  readonly href: string
  /** Origin and path: what handlers are matched against. */
  readonly address: string
  readonly origin: string
  readonly pathname: string
}

const URL_PARTS = /^([^:/]+:\/\/)(?:[^/?#]*@)?([^/?#]*)([^?#]*)([^#]*)/

/**
 * Splits a URL that is already absolute and normalised. It does without `URL`,
 * which is slower, and incomplete on React Native.
 */
export function splitUrl(url: string): UrlParts {
  const parts = URL_PARTS.exec(url)
  if (!parts) return { href: url, address: url, origin: '', pathname: url }
  const origin = parts[1]! + parts[2]!
  const pathname = parts[3] || '/'
  const address = origin + pathname
  return { href: address + parts[4]!, address, origin, pathname }
}

export function hostnameOf(url: UrlParts): string {
  return url.origin.replace(/^.*\/\/|:\d+$/g, '')
}

export function isHttpUrl(url: string): boolean {
  return url.startsWith('https://') || url.startsWith('http://')
}
