import { withBody } from '../../core/http/response-copy.ts'
import { sourceOf } from '../../core/http/response-source.ts'

const GRAPHQL_RESPONSE = 'application/graphql-response+json'

/**
 * Gives a response the media type of GraphQL over HTTP, if the client prefers that to plain JSON.
 * A type that the resolver chose itself stays.
 */
export function withNegotiatedType(
  response: Response | undefined,
  accept: string | null,
): Response | undefined {
  if (!response || !accept?.includes(GRAPHQL_RESPONSE)) return response
  const { body, defaultType } = sourceOf(response) ?? {}
  if (defaultType !== response.headers.get('content-type') || !prefersIt(accept)) return response
  // A copy, because the resolver may return the same response to a client that wants plain JSON.
  const copy = withBody(response, body === undefined ? response.body : body)
  copy.headers.set('content-type', GRAPHQL_RESPONSE)
  return copy
}

/** The higher quality wins, and of two equal ones the first. */
function prefersIt(accept: string): boolean {
  let best = { type: '', quality: 0 }
  for (const range of accept.split(',')) {
    const type = range.split(';')[0]!.trim()
    const quality = Number(/;\s*q=([\d.]+)/.exec(range)?.[1] ?? 1)
    const isOffered = type === GRAPHQL_RESPONSE || type === 'application/json'
    if (isOffered && quality > best.quality) best = { type, quality }
  }
  return best.type === GRAPHQL_RESPONSE
}
