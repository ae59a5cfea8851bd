// Anthropic's Messages.
import type { Answer, Frame, Piece, ProviderApi, Refusal } from '../api.ts'
import { optionalRecord, recordOf, recordsOf, stringOf, textOf, type Json } from '../loose-json.ts'
import { madeCall, offeredTool, spoken, systemPrompt, toolMessage } from '../messages.ts'
import type { LlmMessage } from '../types.ts'

const STOP_REASONS = {
  stop: 'end_turn',
  length: 'max_tokens',
  'tool-calls': 'tool_use',
  'content-filter': 'refusal',
}

const ERROR_TYPES: Readonly<Record<number, string>> = {
  401: 'authentication_error',
  402: 'billing_error',
  403: 'permission_error',
  404: 'not_found_error',
  413: 'request_too_large',
  429: 'rate_limit_error',
  504: 'timeout_error',
  529: 'overloaded_error',
}

/** A block of content: before any of it has come, with all of it, and the deltas in between. */
interface Block {
  readonly empty: Json
  readonly full: Json
  readonly deltas: ReadonlyArray<readonly [delta: Json, piece?: Piece]>
}

export const anthropic: ProviderApi = {
  name: 'anthropic',
  ending: 'messages',
  recognises: ({ model }) => typeof model === 'string',
  requires: 'messages',
  errorBody,

  read({ body, memory }) {
    // A thread keeps the conversation and its settings, and a request then brings only what is new.
    const thread = memory.recall(recordOf(body.thread).previous_message_id)
    const tools = recordsOf(body.tools).map((it) =>
      offeredTool(it, optionalRecord(it.input_schema)),
    )
    const { type, name } = recordOf(body.tool_choice)
    const format = recordOf(recordOf(body.output_config).format ?? body.output_format)
    return {
      model: stringOf(body.model),
      stream: body.stream === true,
      messages: [
        ...thread.messages,
        ...systemPrompt(textOf(body.system)),
        ...recordsOf(body.messages).flatMap(readMessage),
      ],
      tools: body.tools ? tools : (thread.tools ?? []),
      schema: optionalRecord(format.schema) ?? thread.schema,
      allowedTools: type === 'none' ? [] : type === 'tool' ? [stringOf(name)] : undefined,
      needsToolCall: type === 'tool' || type === 'any',
    }
  },

  remember({ id, text, toolCalls }, { body, memory }, { messages, tools, schema }) {
    if (!body.thread) return
    const calls = toolCalls.map((call) => madeCall(call.id, call.name, call.input))
    const said = spoken('assistant', text.join(''), calls)
    memory.store(`msg_${id}`, { messages: [...messages, said], tools, schema })
  },

  whole: (answer) => ({
    ...begun(answer, answer.usage.outputTokens),
    ...endingOf(answer),
    content: blocksOf(answer).map(({ full }) => full),
  }),

  *frames(answer) {
    yield { ...event('message_start', { message: begun(answer, 0) }), isOpening: true }
    for (const [index, { empty, deltas }] of blocksOf(answer).entries()) {
      yield event('content_block_start', { index, content_block: empty })
      for (const [delta, piece] of deltas) {
        yield { ...event('content_block_delta', { index, delta }), piece }
      }
      yield event('content_block_stop', { index })
    }
    const usage = countsOf(answer, answer.usage.outputTokens)
    yield event('message_delta', { delta: endingOf(answer), usage })
    yield event('message_stop', {})
  },

  failureFrames: (error) => [{ event: 'error', data: errorBody(error) }],
}

function errorBody({ status, message, code }: Refusal): Json {
  const type = code ?? ERROR_TYPES[status] ?? (status < 500 ? 'invalid_request_error' : 'api_error')
  return { type: 'error', error: { type, message }, request_id: null }
}

function event(type: string, fields: Json): Frame {
  return { event: type, data: { type, ...fields } }
}

/** Results come in a user message, which counts as the user's only if it has something else too. */
function readMessage({ role, content }: Json): LlmMessage[] {
  const blocks = recordsOf(content)
  const results = blocks
    .filter(({ type }) => type === 'tool_result')
    .map((it) => toolMessage(it.tool_use_id, textOf(it.content), it.is_error === true))
  if (results.length > 0 && results.length === blocks.length) return results
  const calls = blocks
    .filter(({ type }) => type === 'tool_use')
    .map(({ id, name, input }) => madeCall(id, name, input))
  return [...results, spoken(role, textOf(content), calls)]
}

function blocksOf({ id: signature, reasoning, text, toolCalls }: Answer): Block[] {
  const thinking: Block = {
    empty: { type: 'thinking', thinking: '', signature: '' },
    full: { type: 'thinking', thinking: reasoning.join(''), signature },
    deltas: [
      ...reasoning.map(
        (text) =>
          [
            { type: 'thinking_delta', thinking: text },
            { of: 'reasoning', text },
          ] as const,
      ),
      [{ type: 'signature_delta', signature }],
    ],
  }
  const words: Block = {
    empty: { type: 'text', text: '', citations: null },
    full: { type: 'text', text: text.join(''), citations: null },
    deltas: text.map((text) => [
      { type: 'text_delta', text },
      { of: 'text', text },
    ]),
  }
  const calls = toolCalls.map((call): Block => {
    const head = { type: 'tool_use', id: call.id, name: call.name, caller: { type: 'direct' } }
    return {
      empty: { ...head, input: {} },
      full: { ...head, input: call.input },
      deltas: call.pieces.map((text) => [
        { type: 'input_json_delta', partial_json: text },
        { of: call, text },
      ]),
    }
  })
  return [
    ...(reasoning.length > 0 ? [thinking] : []),
    ...(text.length > 0 ? [words] : []),
    ...calls,
  ]
}

function begun(answer: Answer, outputTokens: number): Json {
  return {
    id: `msg_${answer.id}`,
    type: 'message',
    role: 'assistant',
    model: answer.model,
    content: [],
    diagnostics: null,
    ...endingOf(undefined),
    usage: {
      ...countsOf(answer, outputTokens),
      cache_creation: null,
      inference_geo: null,
      service_tier: 'standard',
      speed: null,
    },
  }
}

function endingOf(answer: Answer | undefined): Json {
  const stop_reason = answer ? STOP_REASONS[answer.finishReason] : null
  return { stop_reason, stop_sequence: null, stop_details: null, container: null }
}

function countsOf({ usage }: Answer, outputTokens: number): Json {
  return {
    input_tokens: usage.inputTokens,
    output_tokens: outputTokens,
    cache_creation_input_tokens: 0,
    cache_read_input_tokens: 0,
    output_tokens_details: null,
    server_tool_use: null,
  }
}
