// The items in the output of OpenAI's Responses, each with the events that stream it.
import type { Answer, AnswerCall, Piece } from '../api.ts'
import { recordsOf, type Json } from '../loose-json.ts'
import { madeCall, spoken } from '../messages.ts'
import type { LlmMessage } from '../types.ts'
import { customInputOf } from './openai.ts'

export interface OutputItem {
  readonly id: string
  /** The item before any of its content, and then with all of it. */
  readonly empty: Json
  readonly full: Json
  /** What comes between those two. The type leaves out its `response.`. */
  events(): Iterable<[type: string, fields: Json, piece?: Piece]>
  /** What it stands for when a later request refers to it. */
  readonly messages: readonly LlmMessage[]
}

export function outputOf(answer: Answer, body: Json): OutputItem[] {
  const { id, reasoning, text, toolCalls } = answer
  return [
    ...(reasoning.length > 0 ? [reasoningItem(answer)] : []),
    ...(text.length > 0 || toolCalls.length === 0 ? [messageItem(answer)] : []),
    ...toolCalls.map((call, position) => callItem(call, `${id}${position}`, body)),
  ]
}

/** The tools of a request, with those in a namespace taken out of it. */
export function toolsIn(body: Json): Json[] {
  return recordsOf(body.tools).flatMap((tool): Json[] =>
    tool.type === 'namespace'
      ? recordsOf(tool.tools).map((member) => ({ ...member, namespace: tool.name }))
      : [tool],
  )
}

export function isIncomplete({ finishReason }: Answer): boolean {
  return finishReason === 'length' || finishReason === 'content-filter'
}

function reasoningItem(answer: Answer): OutputItem {
  const id = `rs_${answer.id}`
  const part = { type: 'summary_text', text: answer.reasoning.join('') }
  const at = { summary_index: 0 }
  // A client that stores nothing with OpenAI sends the reasoning back only if it has this.
  const head = { id, type: 'reasoning', encrypted_content: answer.id }
  return {
    id,
    empty: { ...head, summary: [] },
    full: { ...head, summary: [part] },
    messages: [],
    *events() {
      yield ['reasoning_summary_part.added', { ...at, part: { ...part, text: '' } }]
      for (const text of answer.reasoning) {
        yield ['reasoning_summary_text.delta', { ...at, delta: text }, { of: 'reasoning', text }]
      }
      yield ['reasoning_summary_text.done', { ...at, text: part.text }]
      yield ['reasoning_summary_part.done', { ...at, part }]
    },
  }
}

function messageItem(answer: Answer): OutputItem {
  const id = `msg_${answer.id}`
  const part = { type: 'output_text', text: answer.text.join(''), annotations: [], logprobs: [] }
  const at = { content_index: 0 }
  const head = { id, type: 'message', role: 'assistant' }
  return {
    id,
    empty: { ...head, status: 'in_progress', content: [] },
    full: { ...head, status: isIncomplete(answer) ? 'incomplete' : 'completed', content: [part] },
    messages: [spoken('assistant', part.text)],
    *events() {
      yield ['content_part.added', { ...at, part: { ...part, text: '' } }]
      for (const text of answer.text) {
        yield ['output_text.delta', { ...at, delta: text, logprobs: [] }, { of: 'text', text }]
      }
      yield ['output_text.done', { ...at, text: part.text, logprobs: [] }]
      yield ['content_part.done', { ...at, part }]
    },
  }
}

function callItem(call: AnswerCall, key: string, body: Json): OutputItem {
  const tools = toolsIn(body)
  const custom = customInputOf(call, tools)
  const [prefix, type, field] = custom
    ? ['ctc', 'custom_tool_call', 'input']
    : ['fc', 'function_call', 'arguments']
  const pieces = custom ?? call.pieces
  const id = `${prefix}_${key}`
  const namespace = tools.find(({ name }) => name === call.name)?.namespace
  const head = { id, type, call_id: call.id, name: call.name, namespace }
  return {
    id,
    empty: { ...head, status: 'in_progress', [field]: '' },
    full: { ...head, status: 'completed', [field]: pieces.join('') },
    messages: [spoken('assistant', '', [madeCall(call.id, call.name, call.input)])],
    *events() {
      for (const text of pieces)
        yield [`${type}_${field}.delta`, { delta: text }, { of: call, text }]
      yield [`${type}_${field}.done`, { [field]: pieces.join('') }]
    },
  }
}
