// Gemini's generateContent and streamGenerateContent.
import type { Answer, AnswerCall, Framing, Piece, ProviderApi, Question } from '../api.ts'
import { optionalRecord, recordOf, recordsOf, stringOf, textOf, type Json } from '../loose-json.ts'
import { madeCall, offeredTool, spoken, systemPrompt, toolMessage } from '../messages.ts'
import type { LlmMessage } from '../types.ts'
import { errorBody, field, targetOf } from './google.ts'

const FINISH_REASONS = {
  stop: 'STOP',
  length: 'MAX_TOKENS',
  'tool-calls': 'STOP',
  'content-filter': 'SAFETY',
}

const MOST_CANDIDATES = 8

/** Without `?alt=sse`, a stream is one JSON array that arrives item by item. */
const JSON_ARRAY: Framing = {
  headers: { 'content-type': 'application/json' },
  encode: (data, _event, position) => (position === 0 ? '[' : ',\r\n') + data,
  end: ']',
}

export const gemini: ProviderApi = {
  name: 'gemini',
  ending: '[^/]+:generateContent|[^/]+:streamGenerateContent',
  requires: 'contents',
  errorBody,

  read({ body, url }) {
    const { model, method } = targetOf(url)
    const instruction = field(body, 'systemInstruction')
    return {
      model,
      stream: method === 'streamGenerateContent',
      messages: [
        ...systemPrompt(textOf(recordOf(instruction).parts ?? instruction)),
        ...recordsOf(body.contents).flatMap(readContent),
      ],
      tools: recordsOf(body.tools)
        .flatMap((tool) => recordsOf(field(tool, 'functionDeclarations')))
        .map((it) =>
          offeredTool(it, optionalRecord(field(it, 'parametersJsonSchema') ?? it.parameters)),
        ),
      schema: schemaIn(configIn(body)),
      ...toolChoiceIn(body),
    }
  },

  whole(answer, { body }) {
    const { reasoning, text, toolCalls } = answer
    const parts = [
      ...(reasoning.length > 0 ? [{ text: reasoning.join(''), thought: true }] : []),
      ...(text.length > 0 || toolCalls.length === 0 ? [{ text: text.join('') }] : []),
      ...toolCalls.map((call) => callPart(call, answer)),
    ]
    return responseOf(answer, body, parts, true)
  },

  *frames(answer, { body }) {
    const steps: Array<[part: Json | undefined, piece?: Piece]> = []
    for (const text of answer.reasoning)
      steps.push([
        { text, thought: true },
        { of: 'reasoning', text },
      ])
    for (const text of answer.text) steps.push([{ text }, { of: 'text', text }])
    for (const call of answer.toolCalls) {
      // Gemini sends a call whole, once the last piece of its input is due.
      call.pieces.forEach((text, at, { length }) => {
        steps.push([at === length - 1 ? callPart(call, answer) : undefined, { of: call, text }])
      })
    }
    if (steps.length === 0) steps.push([{ text: '' }])
    for (const [at, [part, piece]] of steps.entries()) {
      const isLast = at === steps.length - 1 && !answer.isInterrupted
      yield { data: part && responseOf(answer, body, [part], isLast), piece }
    }
  },

  failureFrames: (error) => [{ data: errorBody(error) }],
  framing: ({ url }) => (new URL(url).searchParams.get('alt') === 'sse' ? undefined : JSON_ARRAY),
}

function configIn(body: Json): Json {
  return recordOf(field(body, 'generationConfig'))
}

function schemaIn(config: Json): Json | undefined {
  const schema = field(config, 'responseJsonSchema') ?? field(config, 'responseSchema')
  if (field(config, 'responseMimeType') !== 'application/json') return undefined
  return optionalRecord(schema) ?? { type: 'object' }
}

function toolChoiceIn(body: Json): Pick<Question, 'allowedTools' | 'needsToolCall'> {
  const config = recordOf(field(recordOf(field(body, 'toolConfig')), 'functionCallingConfig'))
  const mode = stringOf(config.mode).toUpperCase()
  const names = field(config, 'allowedFunctionNames')
  const allowed = Array.isArray(names) && names.length > 0 ? names.map(String) : undefined
  return { allowedTools: mode === 'NONE' ? [] : allowed, needsToolCall: mode === 'ANY' }
}

/** Results come in a user message, which counts as the user's only if it has something else too. */
function readContent(content: Json): LlmMessage[] {
  const parts = recordsOf(content.parts).filter(({ thought }) => !thought)
  const all = (name: string): Json[] => parts.flatMap((part) => recordsOf(field(part, name)))
  const results = all('functionResponse').map(readResult)
  if (results.length > 0 && results.length === parts.length) return results
  const calls = all('functionCall').map(({ id, name, args }) => madeCall(id, name, args))
  return [...results, spoken(content.role, textOf(parts), calls)]
}

/** A result has to be an object, so Google advises `{ output }` or `{ error }`. The AI SDK sends `{ name, content }`. */
function readResult({ id, name, response }: Json): LlmMessage {
  const wrapper = recordOf(response)
  const keys = Object.keys(wrapper).sort().join()
  const isWrapped =
    keys === 'output' || keys === 'error' || (keys === 'content,name' && wrapper.name === name)
  const output = isWrapped ? wrapper[keys.split(',')[0]!] : response
  return toolMessage(id, output, keys === 'error', name)
}

function callPart({ id, name, input }: AnswerCall, answer: Answer): Json {
  // Clients warn when a call that they send back has no signature.
  return { functionCall: { id, name, args: input }, thoughtSignature: answer.id }
}

function responseOf(answer: Answer, body: Json, parts: readonly Json[], isLast: boolean): Json {
  const { inputTokens, outputTokens } = answer.usage
  const wanted = Number(field(configIn(body), 'candidateCount')) || 1
  const length = Math.min(Math.max(wanted, 1), MOST_CANDIDATES)
  const finishReason = isLast ? FINISH_REASONS[answer.finishReason] : undefined
  return {
    candidates: Array.from({ length }, (_, index) => ({
      content: { role: 'model', parts },
      finishReason,
      index,
    })),
    usageMetadata: {
      promptTokenCount: inputTokens,
      candidatesTokenCount: isLast ? outputTokens : undefined,
      totalTokenCount: inputTokens + (isLast ? outputTokens : 0),
    },
    modelVersion: answer.model,
    responseId: answer.id,
  }
}
