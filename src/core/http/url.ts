/** The parts of an absolute URL that routing and cookies need. */
export interface UrlParts {
  /** Without the fragment. */
  readonly href: string
  /** Origin and path: what handlers are matched against. */
  readonly address: string
  readonly origin: string
  readonly pathname: string
  /** The `base` of the mock whose turn it is with this URL. */
  base?: string | undefined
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
  return { href: address + parts[4]!, address, origin, pathname, base: undefined }
}

/** The rest of a URL's path, if it lies under a base such as `https://api.test/v1/*`. */
export function pathBelow(address: string, base: string): string | undefined {
  const prefix = base.slice(0, -1).toLowerCase()
  if (!`${address}/`.toLowerCase().startsWith(prefix)) return undefined
  return address.slice(prefix.length - 1) || '/'
}

export function hostnameOf(url: UrlParts): string {
  return url.origin.replace(/^.*\/\/|:\d+$/g, '')
}

export function isHttpUrl(url: string): boolean {
  return url.startsWith('https://') || url.startsWith('http://')
}

export function isFileUrl(url: string): boolean {
  return url.startsWith('file:')
}

/** As `URL.canParse`, which the `URL` of Jest 29's jsdom lacks. */
export function canParseUrl(url: string, base?: string): boolean {
  if ('canParse' in (URL as object)) return URL.canParse(url, base)
  try {
    return Boolean(new URL(url, base))
  } catch {
    return false
  }
}
