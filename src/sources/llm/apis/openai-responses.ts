// OpenAI's Responses, which can keep a conversation on the provider's side.
import type { Answer, Frame, ProviderApi } from '../api.ts'
import {
  optionalRecord,
  parsedIfJson,
  recordOf,
  recordsOf,
  stringOf,
  textOf,
  type Json,
} from '../loose-json.ts'
import type { Memory } from '../memory.ts'
import { madeCall, offeredTool, spoken, systemPrompt, toolMessage } from '../messages.ts'
import type { LlmMessage } from '../types.ts'
import { isIncomplete, outputOf, toolsIn } from './openai-response-items.ts'
import { errorBody, schemaIn, toolChoiceOf } from './openai.ts'

export const openAiResponses: ProviderApi = {
  name: 'openai-responses',
  ending: 'responses',
  // A stored prompt brings its own model.
  recognises: ({ model, prompt }) => typeof (model ?? recordOf(prompt).id) === 'string',
  errorBody,

  read({ body, memory }) {
    const items = typeof body.input === 'string' ? [{ content: body.input }] : recordsOf(body.input)
    return {
      model: stringOf(body.model),
      stream: body.stream === true,
      messages: withTurnsJoined([
        ...systemPrompt(textOf(body.instructions)),
        ...memory.recall(body.previous_response_id ?? conversationIn(body)).messages,
        ...items.flatMap((item) => readItem(item, memory)),
      ]),
      tools: toolsIn(body).map((tool) => offeredTool(tool, optionalRecord(tool.parameters))),
      schema: schemaIn(recordOf(body.text).format),
      ...toolChoiceOf(body.tool_choice),
    }
  },

  remember(answer, { body, memory }, { messages }) {
    if (body.store === false) return
    const output = outputOf(answer, body)
    for (const item of output) memory.store(item.id, { messages: item.messages })
    // Instructions count for one response only.
    const earlier = messages.slice(textOf(body.instructions) ? 1 : 0)
    const all = [...earlier, ...output.flatMap((item) => item.messages)]
    for (const id of [`resp_${answer.id}`, conversationIn(body)])
      if (id) memory.store(id, { messages: all })
  },

  whole: (answer, { body }) => finished(answer, body),

  *frames(answer, { body }) {
    let count = 0
    const event = (type: string, fields: Json): Frame =>
      numbered(`response.${type}`, fields, count++)
    for (const type of ['created', 'in_progress']) {
      yield { ...event(type, { response: begun(answer, body) }), isOpening: true }
    }
    for (const [output_index, item] of outputOf(answer, body).entries()) {
      yield event('output_item.added', { output_index, item: item.empty })
      for (const [type, fields, piece] of item.events()) {
        yield { ...event(type, { item_id: item.id, output_index, ...fields }), piece }
      }
      yield event('output_item.done', { output_index, item: item.full })
    }
    const response = finished(answer, body)
    yield event(String(response.status), { response })
  },

  failureFrames(refusal, answer, { body }, sent) {
    const { message, status } = refusal
    const code =
      status === 429 ? 'rate_limit_exceeded' : status < 500 ? 'invalid_prompt' : 'server_error'
    const error = { code: refusal.code ?? code, message }
    const response = { ...begun(answer, body), status: 'failed', error }
    // OpenAI's types put the details at the top of the event, and clients look for them in `error`.
    const details = { ...error, param: null, error: { ...errorBody(refusal).error, ...error } }
    return [numbered('error', details, sent), numbered('response.failed', { response }, sent + 1)]
  },
}

function numbered(type: string, fields: Json, sequence_number: number): Frame {
  return { event: type, data: { type, sequence_number, ...fields } }
}

function conversationIn({ conversation }: Json): string {
  return stringOf(recordOf(conversation).id ?? conversation)
}

function readItem(item: Json, memory: Memory): readonly LlmMessage[] {
  const { type = 'content' in item ? 'message' : 'item_reference', call_id, name, output } = item
  if (type === 'message') return [spoken(item.role, textOf(item.content))]
  if (type === 'item_reference') return memory.recall(item.id).messages
  if (type === 'function_call' || type === 'custom_tool_call') {
    const input = item.input ?? parsedIfJson(item.arguments)
    return [spoken('assistant', '', [madeCall(call_id, name, input)])]
  }
  return stringOf(type).endsWith('_call_output') ? [toolMessage(call_id, textOf(output))] : []
}

/** Here each call is an item of its own. Other APIs have one message for all that the model did. */
function withTurnsJoined(messages: readonly LlmMessage[]): LlmMessage[] {
  const joined: LlmMessage[] = []
  for (const message of messages) {
    const last = joined.at(-1)
    if (last?.role !== 'assistant' || !message.toolCalls || message.text) joined.push(message)
    else {
      const toolCalls = [...(last.toolCalls ?? []), ...message.toolCalls]
      joined[joined.length - 1] = { ...last, toolCalls }
    }
  }
  return joined
}

function begun({ id, createdAt, model }: Answer, body: Json): Json {
  return {
    id: `resp_${id}`,
    object: 'response',
    created_at: createdAt,
    status: 'in_progress',
    model,
    output: [],
    error: null,
    incomplete_details: null,
    access_programs: null,
    instructions: body.instructions ?? null,
    max_output_tokens: body.max_output_tokens ?? null,
    metadata: body.metadata ?? {},
    parallel_tool_calls: body.parallel_tool_calls ?? true,
    previous_response_id: body.previous_response_id ?? null,
    temperature: body.temperature ?? 1,
    text: body.text ?? { format: { type: 'text' } },
    tool_choice: body.tool_choice ?? 'auto',
    tools: body.tools ?? [],
    top_p: body.top_p ?? 1,
  }
}

function finished(answer: Answer, body: Json): Json {
  const { inputTokens, outputTokens } = answer.usage
  const reason = answer.finishReason === 'length' ? 'max_output_tokens' : 'content_filter'
  return {
    ...begun(answer, body),
    status: 'completed',
    ...(isIncomplete(answer) && { status: 'incomplete', incomplete_details: { reason } }),
    output: outputOf(answer, body).map((item) => item.full),
    usage: {
      input_tokens: inputTokens,
      input_tokens_details: { cached_tokens: 0, cache_write_tokens: 0 },
      output_tokens: outputTokens,
      output_tokens_details: { reasoning_tokens: 0 },
      total_tokens: inputTokens + outputTokens,
    },
  }
}
