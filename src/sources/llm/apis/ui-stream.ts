// The AI SDK's UI message stream, which `useChat` reads from the app's own server.
import { EVENT_STREAM, type Answer, type AnswerCall, type ChatApi, type Frame } from '../api.ts'
import { recordsOf, stringOf, textOf, type Json } from '../loose-json.ts'
import { madeCall, spoken, toolMessage } from '../messages.ts'
import type { LlmMessage } from '../types.ts'

export const uiMessageStream: ChatApi = {
  name: 'ui-stream',
  // `useChat` makes the body's text the message of its error.
  errorBody: ({ message }) => message,

  read: ({ body }) => ({
    model: stringOf(body.model),
    stream: true,
    // An app that stores its chats often sends only the latest message.
    messages: recordsOf(body.messages ?? body.message).flatMap(readMessage),
    tools: undefined,
    schema: undefined,
  }),

  *frames(answer) {
    const { toolCalls, text, finishReason } = answer
    for (const data of [{ type: 'start' }, ...answer.uiChunks, { type: 'start-step' }]) {
      yield { data, isOpening: true }
    }
    yield* wordFrames('reasoning', answer)
    // A server runs its tools first, and the model then speaks in a step of its own.
    const done = toolCalls.filter((call) => call.output !== undefined)
    const open = toolCalls.filter((call) => call.output === undefined)
    for (const call of done) yield* callFrames(call)
    if (done.length > 0 && text.length + open.length > 0) {
      yield* [{ data: { type: 'finish-step' } }, { data: { type: 'start-step' } }]
    }
    yield* wordFrames('text', answer)
    for (const call of open) yield* callFrames(call)
    yield { data: { type: 'finish-step' } }
    yield { data: { type: 'finish', finishReason } }
    yield { data: '[DONE]' }
  },

  failureFrames: ({ message }) => [
    { data: { type: 'error', errorText: message } },
    { data: '[DONE]' },
  ],

  framing: () => ({
    ...EVENT_STREAM,
    headers: { ...EVENT_STREAM.headers, 'x-vercel-ai-ui-message-stream': 'v1' },
  }),
}

function* wordFrames(kind: 'text' | 'reasoning', answer: Answer): Generator<Frame> {
  if (answer[kind].length === 0) return
  const id = `${kind}-${answer.id}`
  yield { data: { type: `${kind}-start`, id } }
  for (const text of answer[kind]) {
    yield { data: { type: `${kind}-delta`, id, delta: text }, piece: { of: kind, text } }
  }
  yield { data: { type: `${kind}-end`, id } }
}

function* callFrames(call: AnswerCall): Generator<Frame> {
  const { id: toolCallId, name: toolName, input, output } = call
  yield { data: { type: 'tool-input-start', toolCallId, toolName } }
  for (const text of call.pieces) {
    const data = { type: 'tool-input-delta', toolCallId, inputTextDelta: text }
    yield { data, piece: { of: call, text } }
  }
  yield { data: { type: 'tool-input-available', toolCallId, toolName, input } }
  if (output !== undefined) yield { data: { type: 'tool-output-available', toolCallId, output } }
}

/** One assistant message holds every step of a tool loop, each with its calls and their results. */
function readMessage({ role, parts, content }: Json): LlmMessage[] {
  if (!parts) return [spoken(role, textOf(content))]
  const steps: Json[][] = [[]]
  for (const part of recordsOf(parts)) {
    if (part.type === 'step-start') steps.push([])
    else if (!stringOf(part.type).startsWith('data-')) steps.at(-1)!.push(part)
  }
  return steps.filter((step) => step.length > 0).flatMap((step) => readStep(role, step))
}

function readStep(role: unknown, parts: readonly Json[]): LlmMessage[] {
  const tools = parts.filter(({ toolCallId }) => toolCallId !== undefined)
  const calls = tools.map(({ toolCallId, toolName, type, input }) =>
    madeCall(toolCallId, toolName ?? stringOf(type).replace(/^tool-/, ''), input),
  )
  const results = tools
    .filter(({ state }) => stringOf(state).startsWith('output-'))
    .map((it) =>
      toolMessage(it.toolCallId, it.errorText ?? it.output, it.state !== 'output-available'),
    )
  return [spoken(role, textOf(parts.filter(({ type }) => type === 'text')), calls), ...results]
}
