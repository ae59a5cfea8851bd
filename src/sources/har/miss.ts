import { StandinError, type StandinErrorCode } from '../../core/base/errors.ts'
import { logError } from '../../core/base/log.ts'
import { FAULT } from '../../core/base/symbols.ts'
import { urlDifferences } from '../../core/diagnostics/url-differences.ts'
import type { Exchange } from '../../core/exchange/exchange.ts'
import type { Verdict } from '../../core/exchange/network.ts'
import { describeMismatch } from '../../core/handlers/conditions/describe-mismatch.ts'
import { editableError } from '../../core/http/editable-copy.ts'
import { splitUrl } from '../../core/http/url.ts'
import { failVerification } from '../../core/scope/visit.ts'
import type { Identity } from './matching.ts'
import type { Playlist, Track } from './playlist.ts'
import { toPathPattern } from './replay-handler.ts'
import type { Field } from './request-fields.ts'

const MOST_SHOWN = 5

/** Fails the request with this error, and `verify()` too, since the app may swallow the first. */
export function refuse(
  exchange: Exchange | undefined,
  code: StandinErrorCode,
  message: string,
  cause?: unknown,
): Response {
  const error = new StandinError(code, message, cause === undefined ? undefined : { cause })
  if (!exchange?.isAborted) {
    failVerification(exchange, { message })
    logError(message)
  }
  return Object.assign(editableError(), { [FAULT]: (): Verdict => ({ type: 'fail', error }) })
}

/** Says how a request differs from the recording that is most like it. Empty if none is. */
export function describeNearest(request: Identity, playlist: Playlist): string {
  const sameRoute = playlist.tracksAt(request.route)
  const candidates =
    sameRoute.length > 0
      ? sameRoute.map((track) => compareFields(request, track))
      : playlist.routes.flatMap((route) => compareRoutes(request.route, route) ?? [])
  const [nearest] = candidates.sort((a, b) => a.distance - b.distance)
  if (!nearest) return ''
  const lines = [nearest.route, ...nearest.describe()].join('\n    - ')
  return `The nearest recording, and how the request differs:\n  ${lines}\n`
}

interface Candidate {
  readonly route: string
  readonly distance: number
  describe(): string[]
}

function compareFields(request: Identity, track: Track): Candidate {
  const byPath = (fields: readonly Field[]): Map<string, string> =>
    new Map(track.view(fields).map(({ path, value }) => [path.join('.'), value]))
  const [sent, recorded] = [byPath(request.fields), byPath(track.fields)]
  const differing = [...new Set([...sent.keys(), ...recorded.keys()])].filter(
    (where) => sent.get(where) !== recorded.get(where),
  )
  const describe = (): string[] => {
    const lines = differing.slice(0, MOST_SHOWN).map((where) => {
      const [actual, expected] = [valueOf(sent.get(where)), valueOf(recorded.get(where))]
      return describeMismatch({ where, actual, expected })
    })
    const more = differing.length - lines.length
    return more > 0 ? [...lines, `and ${more} more`] : lines
  }
  return { route: track.route, distance: differing.length, describe }
}

function valueOf(json: string | undefined): unknown {
  return json && (/^-?\d{16,}$/.test(json) ? BigInt(json) : JSON.parse(json))
}

/** Gives undefined if the two have little in common. */
function compareRoutes(sent: string, route: string): Candidate | undefined {
  const [method, address] = sent.split(' ') as [string, string]
  const [recordedMethod, recordedAddress] = route.split(' ') as [string, string]
  const differences = urlDifferences(toPathPattern(recordedAddress), splitUrl(address))
  if (!differences) return undefined
  if (differences.length === 0 && address !== recordedAddress) {
    differences.push({ text: 'the path differs in case or in a trailing slash', distance: 1 })
  }
  if (method !== recordedMethod) {
    differences.push({ text: `the method is ${method}, expected ${recordedMethod}`, distance: 2 })
  }
  const distance = differences.reduce((sum, difference) => sum + difference.distance, 0)
  return { route, distance, describe: () => differences.map(({ text }) => text) }
}
