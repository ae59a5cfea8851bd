import { parameterFault, type Fault } from '../contract/fault.ts'
import { givenBodyFaults, responseSpecFor } from '../contract/response-check.ts'
import { isObject } from '../json.ts'
import type { Operation } from '../operation.ts'
import { itemParameterOf } from '../routing/path-template.ts'
import type { OperationReply } from '../types.ts'
import { preferenceOf, type Preference } from '../wire/negotiation.ts'
import type { Bodies } from './bodies.ts'
import { reportFailure, type Call } from './call.ts'
import { echo } from './echo.ts'
import type { GenerateHook } from './hook.ts'
import { buildResponse, headersFor, problemResponse } from './response.ts'
import { isFault, select, type Selection } from './selection.ts'

/** What stored data makes of a request: a reply, or an error status with its reason. */
export type StateReply = OperationReply | { readonly status: number; readonly detail: string }

export interface ResponderParts {
  readonly bodies: Bodies
  readonly hook: GenerateHook | undefined
  /** Undefined for a request that is none of its business. */
  readonly consultState: ((call: Call, selection: Selection) => StateReply | undefined) | undefined
}

/** Turns a call, and what was asked of it, into a response. */
export class Responder {
  readonly #parts: ResponderParts

  constructor(parts: ResponderParts) {
    this.#parts = parts
  }

  /** For a generated handler, where the request chooses the response. */
  async answer(call: Call, validates: boolean): Promise<Response> {
    const { headers } = call.received
    const preference = preferenceOf(headers.get('prefer'))
    const selection = select(call.operation, preference, headers.get('accept'))
    if (isFault(selection)) {
      const detail = `The header "Prefer" cannot be met. ${selection.detail}`
      return call.refuse(400, [{ in: 'header', parameter: 'Prefer', detail }])
    }
    if (validates && !selection.isAcceptable && selection.status < 300) {
      return call.refuse(406, [acceptFault(selection)])
    }
    const isChosen = preference.status !== undefined || preference.example !== undefined
    const stored = isChosen ? undefined : this.#parts.consultState?.(call, selection)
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
    const selection = select(operation, reply, received.headers.get('accept'))
    return this.#send(call, isFault(selection) ? undocumented(operation, reply) : selection, reply)
  }

  async #send(call: Call, selection: Selection, reply: OperationReply): Promise<Response> {
    const { bodies } = this.#parts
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
    const { bodies, hook } = this.#parts
    const { operation, status, representation, example } = selection
    if (!representation) return undefined
    const { content, mediaType } = representation
    const { request, params, data, key } = call
    const { value, isExample } = bodies.sample(selection, bodies.randomFor(selection, key))
    const itemParameter = itemParameterOf(operation)
    const sample =
      !isExample && status < 300 && content.schema && isObject(value)
        ? echo(value, content.schema, { params, itemParameter, data })
        : value
    if (!hook || example) return sample

    const seed = bodies.randomFor(selection, key).integer(0, 2 ** 31 - 1)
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

function acceptFault({ spec }: Selection): Fault {
  const problem = `must allow ${spec.contents.map(({ mediaType }) => mediaType).join(' or ')}`
  return parameterFault({ name: 'Accept', in: 'header' }, { path: [], problem })
}
