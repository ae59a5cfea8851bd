import { bareMessageOf, describeValue, StandinError } from '../../core/base/errors.ts'
import { isRecord } from '../../core/base/json.ts'
import {
  checkOptions,
  ofType,
  wholeNumber,
  type OptionRule,
  type OptionRules,
} from '../../core/base/option-check.ts'
import { tagOf } from '../../core/http/body.ts'
import { checkError, ERROR, MILLISECONDS } from './refusal.ts'
import type { LlmReply } from './types.ts'

const FINISH_REASONS: readonly unknown[] = ['stop', 'length', 'tool-calls', 'content-filter']
const COUNT = /* @__PURE__ */ wholeNumber(0, Infinity, 'a whole number from 0')

const TEXT: OptionRule = {
  expected: 'a string, or an array of strings',
  accepts: (value) => [value].flat().every((piece) => typeof piece === 'string'),
}

const DATA: OptionRule = {
  expected: 'a value that JSON can hold',
  accepts(value) {
    try {
      return tagOf(value) !== 'Promise' && JSON.stringify(value) !== undefined
    } catch {
      return false
    }
  },
}

function listWith(field: string, example: string): OptionRule {
  return {
    expected: `an array of objects that each have a "${field}", such as ${example}`,
    accepts: (value) =>
      Array.isArray(value) && value.every((it) => isRecord(it) && typeof it[field] === 'string'),
  }
}

function replyRules(): OptionRules {
  return {
    text: TEXT,
    reasoning: TEXT,
    toolCalls: listWith('name', "[{ name: 'weather', input: { city: 'Oslo' } }]"),
    object: DATA,
    finishReason: {
      expected: `one of ${FINISH_REASONS.map(describeValue).join(', ')}`,
      accepts: (value) => FINISH_REASONS.includes(value),
    },
    usage: ofType('object'),
    error: ERROR,
    pace: MILLISECONDS,
    stallAfter: COUNT,
    cutAfter: COUNT,
    failAfter: COUNT,
    uiChunks: listWith('type', "[{ type: 'data-status', data: 'searching' }]"),
  }
}

/** `subject` names the reply for a message, as in "the reply of llm.chat()". */
export function checkedReply(subject: string, given: unknown): LlmReply {
  if (typeof given === 'string') return { text: given }
  try {
    checkShape(subject, given)
    return given
  } catch (error) {
    const message = bareMessageOf(error).replace(/\boption\b/, 'field')
    throw new StandinError('ERR_STANDIN_INVALID_RESPONSE', message.replace(/^t/, 'T'))
  }
}

function checkShape(subject: string, given: unknown): asserts given is LlmReply {
  if (tagOf(given) !== 'Object') {
    throw new Error(
      `${subject} must be a string or an object such as { text: 'Hello' }, but is ${describeValue(given)}.`,
    )
  }
  checkOptions(subject, given, replyRules())
  const reply = given as LlmReply
  for (const call of reply.toolCalls ?? []) {
    const rules = { name: ofType('string'), input: DATA, id: ofType('string'), output: DATA }
    checkOptions(`the call of "${call.name}" in ${subject}`, call, rules)
  }
  checkOptions(`the usage in ${subject}`, reply.usage, { inputTokens: COUNT, outputTokens: COUNT })
  checkError(subject, reply.error)

  const allowOneOf = (fields: ReadonlyArray<keyof LlmReply>, advice = 'Keep one.'): void => {
    const [first, second] = fields.filter((field) => reply[field] !== undefined)
    if (second) throw new Error(`${subject} has both "${first}" and "${second}". ${advice}`)
  }
  allowOneOf(['text', 'object'])
  allowOneOf(['stallAfter', 'cutAfter', 'failAfter'])
  if (reply.failAfter !== undefined) return
  for (const field of [
    'text',
    'reasoning',
    'object',
    'toolCalls',
    'stallAfter',
    'cutAfter',
  ] as const) {
    allowOneOf(['error', field], 'Keep one, or use "failAfter" to fail in the middle of a stream.')
  }
}
