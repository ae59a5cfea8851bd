import { parseCookieHeader } from '../../../core/http/cookie-header.ts'
import { own } from '../json.ts'
import type { Contract, Credential } from '../operation.ts'
import { isHeaderName } from './message-rules.ts'
import type { Received } from './request-check.ts'

/** Says what a request lacks. Undefined if it has all of one alternative, whatever the values. */
export function missingCredentials(
  security: Contract['security'],
  received: Received,
): string | undefined {
  const lacking = security.map((all) => all.filter((it) => !isSent(it, received)))
  if (lacking.length === 0 || lacking.some(({ length }) => length === 0)) return undefined
  const alternatives = new Set(lacking.map((all) => all.map(describe).join(' and ')))
  return `The request needs ${[...alternatives].join(', or ')}.`
}

/** The values of `WWW-Authenticate`. An API key has no standard one. */
export function challengesOf(security: Contract['security']): string[] {
  const schemes = security.flat().flatMap(({ scheme }) => scheme ?? [])
  return [...new Set(schemes)].map((scheme) => `${scheme} realm="api"`)
}

function isSent({ in: place, name, scheme }: Credential, { url, headers }: Received): boolean {
  if (place === 'query') return Boolean(url.searchParams.get(name))
  if (place === 'cookie') return Boolean(own(parseCookieHeader(headers.get('cookie') ?? ''), name))
  const text = (isHeaderName(name) && headers.get(name)) || ''
  if (scheme === undefined) return text !== ''
  const [sentScheme, value] = text.split(/\s+/)
  return sentScheme!.toLowerCase() === scheme.toLowerCase() && Boolean(value)
}

function describe({ in: place, name, scheme }: Credential): string {
  if (scheme !== undefined) return `the header "${name}: ${scheme} …"`
  return `the ${place === 'query' ? 'query parameter' : place} ${JSON.stringify(name)}`
}
