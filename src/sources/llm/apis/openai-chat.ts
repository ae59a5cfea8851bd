// OpenAI's Chat Completions, which most gateways and local servers speak too.
import type { Answer, AnswerCall, Frame, Piece, ProviderApi } from '../api.ts'
import {
  optionalRecord,
  parsedIfJson,
  recordOf,
  recordsOf,
  stringOf,
  textOf,
  type Json,
} from '../loose-json.ts'
import { madeCall, offeredTool, spoken, toolMessage } from '../messages.ts'
import type { LlmMessage } from '../types.ts'
import { customInputOf, detailsOf, errorBody, schemaIn, toolChoiceOf } from './openai.ts'

const FINISH_REASONS = {
  stop: 'stop',
  length: 'length',
  'tool-calls': 'tool_calls',
  'content-filter': 'content_filter',
}

const MOST_CHOICES = 128

export const openAiChat: ProviderApi = {
  name: 'openai-chat',
  ending: 'chat/completions',
  requires: 'messages',
  errorBody,

  read: ({ body }) => ({
    model: stringOf(body.model),
    stream: body.stream === true,
    messages: recordsOf(body.messages).map(readMessage),
    tools: recordsOf(body.tools)
      .map(detailsOf)
      .map((tool) => offeredTool(tool, optionalRecord(tool.parameters))),
    schema: schemaIn(body.response_format),
    ...toolChoiceOf(body.tool_choice),
  }),

  whole(answer, { body }) {
    const { text, reasoning, toolCalls } = answer
    const calls = toolCalls.map((call) => {
      const { pieces, headWith } = wireCallOf(call, body)
      return headWith(pieces.join(''))
    })
    const message = {
      role: 'assistant',
      content: text.join('') || (calls.length > 0 ? null : ''),
      refusal: null,
      annotations: [],
      // OpenAI shows no reasoning here. This is the field that compatible servers add for it.
      ...(reasoning.length > 0 && { reasoning_content: reasoning.join('') }),
      ...(calls.length > 0 && { tool_calls: calls }),
    }
    const choice = { message, logprobs: null, finish_reason: FINISH_REASONS[answer.finishReason] }
    return {
      ...headOf(answer, 'chat.completion'),
      choices: choicesOf(choice, body),
      usage: usageOf(answer),
    }
  },

  *frames(answer, { body }) {
    const countsUsage = recordOf(body.stream_options).include_usage === true
    const head = { ...headOf(answer, 'chat.completion.chunk'), ...(countsUsage && { usage: null }) }
    const chunk = (delta: Json, piece?: Piece, finish_reason: string | null = null): Frame => ({
      data: { ...head, choices: choicesOf({ delta, logprobs: null, finish_reason }, body) },
      piece,
    })
    const content = answer.text.length === 0 && answer.toolCalls.length > 0 ? null : ''
    yield { ...chunk({ role: 'assistant', content, refusal: null }), isOpening: true }
    for (const text of answer.reasoning) {
      yield chunk({ reasoning_content: text }, { of: 'reasoning', text })
    }
    for (const text of answer.text) yield chunk({ content: text }, { of: 'text', text })
    for (const [index, call] of answer.toolCalls.entries()) {
      const { pieces, headWith, deltaOf } = wireCallOf(call, body)
      yield chunk({ tool_calls: [{ index, ...headWith('') }] })
      for (const text of pieces) {
        yield chunk({ tool_calls: [{ index, ...deltaOf(text) }] }, { of: call, text })
      }
    }
    yield chunk({}, undefined, FINISH_REASONS[answer.finishReason])
    if (countsUsage) yield { data: { ...head, choices: [], usage: usageOf(answer) } }
    yield { data: '[DONE]' }
  },

  failureFrames: (error) => [{ data: errorBody(error) }],
}

function readMessage({ role, content, tool_calls, tool_call_id }: Json): LlmMessage {
  if (role === 'tool') return toolMessage(tool_call_id, textOf(content))
  const calls = recordsOf(tool_calls).map((call) => {
    const details = optionalRecord(call.function) ?? detailsOf(call)
    return madeCall(call.id, details.name, details.input ?? parsedIfJson(details.arguments))
  })
  return spoken(role, textOf(content), calls)
}

function wireCallOf(
  call: AnswerCall,
  body: Json,
): { pieces: readonly string[]; headWith(input: string): Json; deltaOf(input: string): Json } {
  const custom = customInputOf(call, recordsOf(body.tools))
  const [type, field] = custom ? ['custom', 'input'] : ['function', 'arguments']
  return {
    pieces: custom ?? call.pieces,
    headWith: (input) => ({ id: call.id, type, [type]: { name: call.name, [field]: input } }),
    deltaOf: (input) => ({ [type]: { [field]: input } }),
  }
}

function headOf({ id, createdAt, model }: Answer, object: string): Json {
  return { id: `chatcmpl-${id}`, object, created: createdAt, model }
}

function choicesOf(choice: Json, { n }: Json): Json[] {
  const length = Math.min(Math.max(Number(n) || 1, 1), MOST_CHOICES)
  return Array.from({ length }, (_, index) => ({ index, ...choice }))
}

function usageOf({ usage: { inputTokens, outputTokens } }: Answer): Json {
  return {
    prompt_tokens: inputTokens,
    completion_tokens: outputTokens,
    total_tokens: inputTokens + outputTokens,
  }
}
