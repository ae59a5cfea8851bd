import type { IncomingMessage } from 'node:http'
import type { HeaderLines } from '../node/raw-headers.ts'

export function isPreflight({ method, headers }: IncomingMessage): boolean {
  return method === 'OPTIONS' && 'origin' in headers && 'access-control-request-method' in headers
}

/**
 * Lets the page that asks send and read anything, with credentials. What a handler or a
 * recording says of CORS is about the real app's origin, and so is replaced.
 */
export function withCors(lines: HeaderLines, incoming: IncomingMessage): HeaderLines {
  const { origin, ...asked } = incoming.headers
  if (origin === undefined) return lines
  const own = lines.filter(([name]) => !/^access-control-/i.test(name))
  own.push(['vary', 'origin'])

  // With credentials, browsers take `*` for a name, so each thing is named.
  const grants = isPreflight(incoming)
    ? {
        'allow-methods': asked['access-control-request-method'],
        'allow-headers': asked['access-control-request-headers'],
      }
    : { 'expose-headers': [...new Set(own.map(([name]) => name.toLowerCase()))].join(', ') }
  const all = Object.entries({ 'allow-origin': origin, 'allow-credentials': 'true', ...grants })
  return own.concat(
    all.flatMap(([name, value]) => (value ? [[`access-control-${name}`, value]] : [])),
  )
}
