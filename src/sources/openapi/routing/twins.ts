import { splitUrl, type UrlParts } from '../../../core/http/url.ts'
import { receive, requestData, requestFaults, type Received } from '../contract/request-check.ts'
import { asObject } from '../json.ts'
import { decodeLeniently } from '../pointer.ts'
import { declaredNames } from '../schema/parts.ts'
import { templateOf } from './path-template.ts'
import type { Routes, UrlMatch } from './routes.ts'

/** Whether no operation at the same path, such as `/files/{name}` by `/files/{id}`, suits it better. */
export async function suitsBest(match: UrlMatch, request: Request): Promise<boolean> {
  if (match.twins.length === 0) return true
  const received = await receive(request)
  const fit = fitOf(match, received)
  return match.twins.every((twin) => fitOf(twin, received) <= fit)
}

/** The operation that a request is for, if any. */
export async function findOperation(
  routes: Routes,
  request: Request,
  url: UrlParts = splitUrl(request.url),
): Promise<UrlMatch | undefined> {
  for (const operation of routes.operations) {
    const match = operation.method === request.method && routes.match(operation, url)
    if (match && (await suitsBest(match, request))) return match
  }
  return undefined
}

/** A fragment that the client kept decides. Then come the fewest faults, then the most known fields. */
function fitOf({ operation, params }: UrlMatch, received: Received): number {
  const { hash, searchParams } = received.url
  if (hash && decodeLeniently(hash.slice(1)) === templateOf(operation).fragment) return Infinity
  try {
    const contract = operation.contract()
    const known = new Set([
      ...templateOf(operation).queryNames,
      ...contract.parameters.map(({ name }) => name),
      ...(contract.body?.contents.flatMap(({ schema }) => declaredNames(schema)) ?? []),
    ])
    const sent = [...searchParams.keys(), ...Object.keys(asObject(requestData(contract, received)))]
    const share = sent.filter((name) => known.has(name)).length / (sent.length + 1)
    return share - requestFaults(contract, received, params).length
  } catch {
    // It is broken, which it will say if it is the only one.
    return -Infinity
  }
}
