import { asArray, asObject, asString, own } from '../json.ts'
import type { Credential } from '../operation.ts'
import { child, type Located, type OpenApiDocument } from './document.ts'

/** An operation's own requirements, or else the document's. Any one of the lists will do. */
export function securityOf(document: OpenApiDocument, operation: Located): Credential[][] {
  const schemes =
    document.version === '2.0'
      ? document.at('securityDefinitions')
      : document.at('components', 'securitySchemes')
  const credentialNamed = (name: string): Credential[] => {
    const written = child(schemes, name)
    // A broken reference has been reported, and asks for nothing.
    if (document.brokenRefs.has(written.pointer)) return []
    return credentialOf(asObject(document.resolve(written).value))
  }
  const requirements = asArray(own(operation.value, 'security') ?? document.root.security)
  return requirements.map((it) => Object.keys(asObject(it)).flatMap(credentialNamed))
}

/** None for what a mock cannot see, such as a client's certificate. */
function credentialOf({ type, name, in: place, scheme }: Record<string, unknown>): Credential[] {
  const authorization = (word: string): Credential[] => [
    { in: 'header', name: 'Authorization', scheme: word.replace(/^./, (it) => it.toUpperCase()) },
  ]
  if (type === 'oauth2' || type === 'openIdConnect') return authorization('bearer')
  if (type === 'basic') return authorization('basic')
  if (type === 'http') return authorization(/^[\w-]+/.exec(asString(scheme) ?? '')?.[0] ?? 'bearer')
  const isPlace = place === 'header' || place === 'query' || place === 'cookie'
  return type === 'apiKey' && isPlace && typeof name === 'string' ? [{ in: place, name }] : []
}
