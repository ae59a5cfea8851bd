import { describeValue } from '../../core/base/errors.ts'
import { checkOptions, invalidOption, ofType } from '../../core/base/option-check.ts'
import { isResponse } from '../../core/http/response-source.ts'
import type { Call } from './answers/call.ts'
import { replyFaults, type Responder } from './answers/responder.ts'
import { contractError, listFaults } from './contract/fault.ts'
import { isObject } from './json.ts'
import type { Operation } from './operation.ts'
import type { OperationInfo } from './routing/operation-handler.ts'
import type { OperationReply } from './types.ts'
import { queryValues } from './wire/query-values.ts'

export type Answer = (call: Call, info: OperationInfo) => Promise<Response | undefined>

/** Makes an answer of whatever `mock()` was given. What can be checked already is checked now. */
export function toAnswer(
  operation: Operation,
  given: unknown,
  responder: Responder,
  validates: boolean,
): Answer {
  const caller = `mock(${JSON.stringify(operation.id)})`
  if (given === undefined) return (call) => responder.answer(call, validates)

  if (typeof given === 'function') {
    return async (call, info) => {
      const query = queryValues(operation.contract().parameters, call.received.url)
      const result: unknown = await given(Object.assign(info, { query }))
      if (!result) return undefined
      if (isResponse(result)) {
        if (validates) await call.audit(result)
        return result
      }
      const reply = toReply(`The resolver of ${caller}`, result)
      if (validates) call.reportDrift(replyFaults(operation, reply))
      return responder.reply(call, reply)
    }
  }

  const reply = toReply(caller, given)
  // An example that does not exist is a slip, whether or not the contract is held to.
  const faults = validates || reply.example !== undefined ? replyFaults(operation, reply) : []
  if (faults.length === 0) return (call) => responder.reply(call, reply)
  const advice =
    reply.example === undefined ? '\nIf that is meant, pass { validate: false } after it.' : ''
  throw contractError(listFaults(`The reply of ${caller} breaks the contract:`, faults) + advice)
}

function toReply(caller: string, given: unknown): OperationReply {
  const reply =
    typeof given === 'number'
      ? { status: given }
      : typeof given === 'string'
        ? { example: given }
        : given
  const isReply =
    isObject(reply) &&
    Object.keys(reply).every((key) => /^(status|body|example|headers)$/.test(key))
  if (!isReply) {
    throw invalidOption(
      `${caller} needs a status, the name of an example, or { status, body, headers }, but got ${describeValue(given)}. Data goes in { body }, and a Response is returned from a resolver.`,
    )
  }
  checkOptions(caller, reply, {
    status: {
      expected: 'a status from 200 to 599',
      accepts: (value) =>
        Number.isInteger(value) && (value as number) >= 200 && (value as number) < 600,
    },
    body: { expected: 'data', accepts: (value) => typeof value !== 'function' },
    example: ofType('string'),
    headers: ofType('object'),
  })
  return reply
}
