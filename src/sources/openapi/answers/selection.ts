import { nearestName } from '../../../core/base/option-check.ts'
import type { Fault } from '../contract/fault.ts'
import { responseSpecFor, statusFault } from '../contract/response-check.ts'
import type { Example } from '../document/examples.ts'
import type { Operation, ResponseSpec } from '../operation.ts'
import { kindOf } from '../wire/media-types.ts'
import { negotiate, type Preference, type Representation } from '../wire/negotiation.ts'

/** Which of an operation's responses is to be sent, and in what form. */
export interface Selection {
  readonly operation: Operation
  readonly status: number
  readonly spec: ResponseSpec
  /** Undefined for a response with no body. */
  readonly representation: Representation | undefined
  /** The example that was asked for by name. */
  readonly example: Example | undefined
  /** False if `Accept` rules out every representation, so that one was taken regardless. */
  readonly isAcceptable: boolean
}

/** A fault if the operation has no such status or example. */
export function select(
  operation: Operation,
  { status, example: name }: Preference,
  accept: string | null = null,
): Selection | Fault {
  const isStatus =
    status === undefined || (Number.isInteger(status) && status >= 200 && status < 600)
  const asked = status === undefined || !isStatus ? undefined : responseSpecFor(operation, status)
  if (status !== undefined && !asked) return statusFault(operation, status)
  const candidates = asked ? [asked] : operation.contract().responses

  const isNamed = (example: Example): boolean => example.name === name
  const contentsOf = ({ contents }: ResponseSpec): ResponseSpec['contents'] =>
    name === undefined ? contents : contents.filter(({ examples }) => examples.some(isNamed))
  const spec = candidates.find((it) => name === undefined || contentsOf(it).length > 0)
  if (!spec) return exampleFault(name!, candidates)

  const accepted = negotiate(contentsOf(spec), accept)
  const representation = accepted ?? negotiate(contentsOf(spec), null)
  return {
    operation,
    status: status ?? statusOf(spec, operation),
    spec,
    representation,
    example: name === undefined ? undefined : representation?.content.examples.find(isNamed),
    isAcceptable: accepted === representation,
  }
}

/** The same success as a stream of events or lines. Undefined if the operation documents none. */
export function asStream(selection: Selection, accept: string | null): Selection | undefined {
  const streams = selection.spec.contents.filter(({ mediaType }) => {
    const kind = kindOf(mediaType)
    return kind === 'events' || kind === 'lines'
  })
  const representation =
    negotiate(streams, accept) ?? negotiate(streams, 'text/event-stream, */*;q=0.5')
  return representation && { ...selection, representation, isAcceptable: true }
}

export function isFault(outcome: Selection | Fault): outcome is Fault {
  return 'detail' in outcome
}

/** `default` is the success of an operation that lists none, and an error beside one. */
export function statusOf(spec: ResponseSpec, operation: Operation): number {
  if (spec.status !== 'default') return Number(spec.status.replace('XX', '00'))
  return operation.contract().responses[0] === spec ? 200 : 500
}

function exampleFault(name: string, responses: readonly ResponseSpec[]): Fault {
  const examples = responses.flatMap(({ contents }) => contents.flatMap((it) => it.examples))
  const names = [...new Set(examples.flatMap((example) => example.name ?? []))]
  const nearest = nearestName(name, names)
  const others = names.length > 0 ? `There are: ${names.join(', ')}.` : 'None has a name.'
  const hint = nearest ? `Did you mean "${nearest}"?` : others
  return { in: 'body', detail: `There is no example ${JSON.stringify(name)}. ${hint}` }
}
