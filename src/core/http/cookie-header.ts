import { parse } from 'cookie-es'

/** Decoded values by name. Of two cookies with one name the first counts, as on most servers. */
export function parseCookieHeader(header: string): Record<string, string> {
  return header ? ({ ...parse(header) } as Record<string, string>) : {}
}

export interface CookiePair {
  readonly name: string
  readonly value: string
}

/** The pairs as they are written. */
export function splitCookieHeader(header: string): CookiePair[] {
  return header
    .split(';')
    .filter((pair) => pair.trim() !== '')
    .map((pair) => {
      const equals = pair.indexOf('=')
      return {
        name: pair.slice(0, Math.max(equals, 0)).trim(),
        value: pair.slice(equals + 1).trim(),
      }
    })
}

export function joinCookieHeader(pairs: readonly CookiePair[]): string {
  return pairs.map(({ name, value }) => (name ? `${name}=${value}` : value)).join('; ')
}
