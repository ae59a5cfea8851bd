// What OpenAI's APIs have in common.
import type { AnswerCall, Question, Refusal } from '../api.ts'
import { optionalRecord, recordOf, recordsOf, stringOf, type Json } from '../loose-json.ts'

const CODES: Readonly<Record<number, string>> = {
  401: 'invalid_api_key',
  404: 'model_not_found',
  429: 'rate_limit_exceeded',
}

export function errorBody({ status, message, code }: Refusal): { error: Json } {
  const type =
    status >= 500 ? 'server_error' : status === 429 ? 'requests' : 'invalid_request_error'
  return { error: { message, type, param: null, code: code ?? CODES[status] ?? null } }
}

/** Chat Completions puts the details of a tool or a format under the name of its type. Responses does not. */
export function detailsOf(value: unknown): Json {
  const outer = recordOf(value)
  return optionalRecord(outer[stringOf(outer.type)]) ?? outer
}

export function schemaIn(format: unknown): Json | undefined {
  if (!stringOf(recordOf(format).type).startsWith('json_')) return undefined
  return optionalRecord(detailsOf(format).schema) ?? { type: 'object' }
}

export function toolChoiceOf(choice: unknown): Pick<Question, 'allowedTools' | 'needsToolCall'> {
  if (choice === 'none') return { allowedTools: [] }
  const { name, tools, mode } = detailsOf(choice)
  if (typeof name === 'string') return { allowedTools: [name], needsToolCall: true }
  return {
    allowedTools: tools ? recordsOf(tools).map((it) => stringOf(detailsOf(it).name)) : undefined,
    needsToolCall: (mode ?? choice) === 'required',
  }
}

/** A custom tool takes free text in place of JSON. This gives that text in pieces, or nothing for another tool. */
export function customInputOf(call: AnswerCall, tools: readonly Json[]): string[] | undefined {
  const isCustom = tools.some((it) => it.type === 'custom' && detailsOf(it).name === call.name)
  if (!isCustom) return undefined
  const text = typeof call.input === 'string' ? call.input : call.pieces.join('')
  const letters = [...text]
  // As many pieces as the JSON has, so that a stream counts the same in every API.
  const size = Math.ceil(letters.length / call.pieces.length)
  return call.pieces.map((_, at) => letters.slice(at * size, (at + 1) * size).join(''))
}
