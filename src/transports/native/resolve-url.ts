const PARTS = /^(?:([a-z][a-z\d+.-]*):)?(?:\/\/([^/?#]*))?([^?#]*)(\?[^#]*)?(#.*)?$/i
const DEFAULT_PORTS: Record<string, RegExp> = { http: /:80$/, https: /:443$/ }

/** React Native's `URL` appends a path to its base instead of resolving it, and escapes nothing. */
export function hasStandardUrl(): boolean {
  try {
    return new URL('é', 'https://a.test/b').href === 'https://a.test/%C3%A9'
  } catch {
    return false
  }
}

/**
 * Resolves an HTTP URL as `URL` would, except that a host is not converted to Punycode.
 * Any other URL, and a relative one without a base, is given back as it is.
 */
export function resolveUrl(url: string, base = ''): string {
  const [, ownScheme, ownHost, ownPath = '', ownQuery, fragment = ''] = PARTS.exec(url.trim()) ?? []
  const [, baseScheme, baseHost, basePath = '', baseQuery] = PARTS.exec(base) ?? []
  const scheme = (ownScheme ?? baseScheme ?? '').toLowerCase()
  const host = ownScheme ? ownHost : (ownHost ?? baseHost)
  const defaultPort = DEFAULT_PORTS[scheme]
  if (!host || !(defaultPort instanceof RegExp)) return url

  let path = ownPath
  let query = ownQuery
  if (ownHost === undefined && !path.startsWith('/')) {
    if (path === '') query ??= baseQuery
    path = path === '' ? basePath : `${basePath.replace(/\/[^/]*$/, '')}/${path}`
  }
  const authority = host.replace(/[^@]*$/, (name) => name.toLowerCase()).replace(defaultPort, '')
  const rest = withoutDots(path).replace(/[`{}]/g, encodeURIComponent) + (query ?? '') + fragment
  return `${scheme}://${authority}${rest.replace(/[^!-~]+|["<>]/g, encodeURIComponent)}`
}

function withoutDots(path: string): string {
  const kept: string[] = []
  const segments = path.split('/').slice(1)
  segments.forEach((segment, index) => {
    if (segment === '..') kept.pop()
    if (segment !== '.' && segment !== '..') kept.push(segment)
    else if (index === segments.length - 1) kept.push('')
  })
  return `/${kept.join('/')}`
}
