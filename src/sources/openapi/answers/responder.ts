import { parameterFault, type Fault } from '../contract/fault.ts'
import { givenBodyFaults, responseSpecFor } from '../contract/response-check.ts'
import type { Operation } from '../operation.ts'
import type { OperationReply } from '../types.ts'
import { PREFERENCE_FIELDS, preferenceOf, type Preference } from '../wire/negotiation.ts'
import { bodyFor } from '../world/body-for.ts'
import type { World } from '../world/world.ts'
import { reportFailure, type Call } from './call.ts'
import type { GenerateHook } from './hook.ts'
import { buildResponse, headersFor, problemResponse } from './response.ts'
import { asStream, isFault, select, type Selection } from './selection.ts'

/** What stored data makes of a request: a reply, or an error status with its reason. */
export type StateReply = OperationReply | { readonly status: number; readonly detail: string }

export interface StoredData {
  /** Undefined for a request that is not about a collection. */
  consult(call: Call, selection: Selection): StateReply | undefined
  /** Brings the items that some other body holds up to date. */
  refresh(call: Call, selection: Selection, body: unknown): unknown
}

export interface ResponderParts {
  readonly world: World
  readonly hook: GenerateHook | undefined
  readonly state: StoredData | undefined
}

/** Turns a call, and what was asked of it, into a response. */
export class Responder {
  readonly #parts: ResponderParts

  constructor(parts: ResponderParts) {
    this.#parts = parts
  }

  /** For a generated handler, where the request chooses the response. */
  async answer(call: Call, validates: boolean): Promise<Response> {
    const { headers, url } = call.received
    const preference = preferenceOf(headers.get('prefer'), url.searchParams)
    const selection = this.#select(call, preference)
    if (isFault(selection)) return call.refuse(400, [preferenceFault(selection, url)])
    if (validates && !selection.isAcceptable && selection.status < 300) {
      return call.refuse(406, [acceptFault(selection)])
    }
    const isChosen = preference.status !== undefined || preference.example !== undefined
    const stored = isChosen ? undefined : this.#parts.state?.consult(call, selection)
    if (!stored) return this.#send(call, selection, {})
    if (!('detail' in stored)) return this.reply(call, stored)
    const hasBody = responseSpecFor(call.operation, stored.status)?.contents.length
    return hasBody
      ? this.reply(call, { status: stored.status })
      : problemResponse(stored.status, stored.detail)
  }

  /** For a reply that was given. A status that the document lacks is sent all the same. */
  reply(call: Call, reply: OperationReply): Promise<Response> {
    const { operation, received } = call
    // A body that was written for the usual media type is no stream.
    const selection =
      reply.body === undefined
        ? this.#select(call, reply)
        : select(operation, reply, received.headers.get('accept'))
    return this.#send(call, isFault(selection) ? undocumented(operation, reply) : selection, reply)
  }

  #select(call: Call, preference: Preference): Selection | Fault {
    const accept = call.received.headers.get('accept')
    const selection = select(call.operation, preference, accept)
    if (isFault(selection) || selection.example || selection.status >= 300) return selection
    if (!call.asksForStream) return selection
    const stream = asStream(selection, accept)
    if (!stream) this.#parts.world.bodies.warnOfNoStream(call.operation)
    return stream ?? selection
  }

  async #send(call: Call, selection: Selection, reply: OperationReply): Promise<Response> {
    const { bodies } = this.#parts.world
    const body = reply.body === undefined ? await this.#bodyFor(call, selection) : reply.body
    const headers = headersFor(
      selection,
      bodies,
      bodies.randomFor(selection, call.key),
      reply.headers,
    )
    return buildResponse(selection, body, headers)
  }

  async #bodyFor(call: Call, selection: Selection): Promise<unknown> {
    const { world, hook, state } = this.#parts
    const { operation, status, representation, example } = selection
    if (!representation) return undefined
    const { content, mediaType } = representation
    const { request, params, key } = call
    const body = bodyFor(world, selection, call)
    const sample = state ? state.refresh(call, selection, body) : body
    if (!hook || example) return sample

    const seed = world.bodies.randomFor(selection, key).integer(0, 2 ** 31 - 1)
    const context = { operationId: operation.id, status, mediaType, request, params, seed, sample }
    const outcome = await hook.run(key, content, context)
    if (outcome.failure) reportFailure(call.exchange, outcome.failure)
    return outcome.value
  }
}

/** How a reply that the user wrote breaks the contract. */
export function replyFaults(operation: Operation, reply: OperationReply): Fault[] {
  const selection = select(operation, reply)
  if (isFault(selection)) return [selection]
  if (reply.body === undefined || !selection.representation) return []
  return givenBodyFaults(selection.representation.content, reply.body)
}

function undocumented(operation: Operation, { status = 200 }: Preference): Selection {
  const spec = { status: String(status), headers: [], contents: [] }
  return {
    operation,
    status,
    spec,
    representation: undefined,
    example: undefined,
    isAcceptable: true,
  }
}

function preferenceFault({ detail }: Fault, url: URL): Fault {
  const field = Object.values(PREFERENCE_FIELDS).find((name) => url.searchParams.has(name))
  const subject = field ? `query parameter "${field}"` : 'header "Prefer"'
  return {
    in: field ? 'query' : 'header',
    parameter: field ?? 'Prefer',
    detail: `The ${subject} cannot be met. ${detail}`,
  }
}

function acceptFault({ spec }: Selection): Fault {
  const problem = `must allow ${spec.contents.map(({ mediaType }) => mediaType).join(' or ')}`
  return parameterFault({ name: 'Accept', in: 'header' }, { path: [], problem })
}
