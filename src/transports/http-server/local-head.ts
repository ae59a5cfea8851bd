import { canParseUrl } from '../../core/http/url.ts'
import type { HeaderLines } from '../node/raw-headers.ts'

/**
 * Keeps a client with this server. A redirect to an origin that it stands in for would lead the
 * client to the real one, and a cookie for that origin's domain or for HTTPS would be dropped.
 */
export function keepLocal(
  lines: HeaderLines,
  local: string,
  standsFor: (origin: string) => boolean,
): HeaderLines {
  return lines.map(([name, value]) => {
    const key = name.toLowerCase()
    if (key === 'set-cookie') return [name, localCookie(value)]
    if (key !== 'location' || !/^(https?:)?\/\//i.test(value)) return [name, value]
    const spellings = ['https://local', 'http://local'].filter((base) => canParseUrl(value, base))
    const url = spellings
      .map((base) => new URL(value, base))
      .find(({ origin }) => standsFor(origin))
    return [name, url ? local + url.pathname + url.search + url.hash : value]
  })
}

function localCookie(cookie: string): string {
  const [pair = '', ...attributes] = cookie.split(';')
  // Browsers refuse these without `Secure`, and take that from `localhost`.
  const needsSecure =
    /^__(Secure|Host)-/i.test(pair) || /;\s*(samesite=none|partitioned)/i.test(cookie)
  const dropped = needsSecure ? /^\s*domain\s*=/i : /^\s*(domain\s*=|secure\s*$)/i
  return [pair, ...attributes.filter((attribute) => !dropped.test(attribute))].join(';')
}
