// Turns what a user replied into a whole answer, by filling in all that the reply leaves open.
import { isRecord, tryParse } from '../../core/base/json.ts'
import type { Random } from '../../sample-data/random.ts'
import type { Answer, AnswerCall, Question } from './api.ts'
import type { LlmReply, LlmTool, LlmToolCall } from './types.ts'

export interface AnswerContext {
  readonly ids: Random
  /** Seeded data for a schema. `key` tells apart several values in one answer. */
  sample(schema: Record<string, unknown>, name: string, key: number): unknown
}

const ID_LETTERS = 'abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789'
const CHARACTERS_PER_TOKEN = 4

/** A word with the space before it. Text without spaces, such as JSON or Chinese, is cut up too. */
const PIECE = /\s*\S{1,16}|\s+/gu

/** The AI SDK asks some of Anthropic's models for structured output as a call of this tool. */
const OUTPUT_TOOL = 'json'

export function composeAnswer(given: LlmReply, question: Question, context: AnswerContext): Answer {
  const reply = withStructure(given, question, context)
  const newId = (): string => context.ids.characters(ID_LETTERS, 24)
  const toolCalls = (reply.toolCalls ?? []).map((call, position): AnswerCall => {
    const json = JSON.stringify(inputOf(call, position, question, context))
    const { name, id = `call_${newId()}`, output } = call
    // Parsed again, so that the checks and the journal see what the client gets.
    return { id, name, input: JSON.parse(json), pieces: piecesOf(json), output }
  })
  const [reasoning, text] = [piecesOf(reply.reasoning), piecesOf(reply.text)]
  const said = [...reasoning, ...text, ...toolCalls.flatMap(({ pieces }) => pieces)]
  const heard = question.messages.map(
    (it) => it.text + (JSON.stringify(it.toolCalls ?? it.toolResult?.output) ?? ''),
  )
  const awaitsTools = toolCalls.some((call) => call.output === undefined)
  return {
    id: newId(),
    model: question.model,
    createdAt: Math.floor(Date.now() / 1000),
    reasoning,
    text,
    toolCalls,
    finishReason: reply.finishReason ?? (awaitsTools ? 'tool-calls' : 'stop'),
    usage: {
      inputTokens: reply.usage?.inputTokens ?? tokensIn(heard),
      outputTokens: reply.usage?.outputTokens ?? tokensIn(said),
    },
    uiChunks: reply.uiChunks ?? [],
    isInterrupted: (reply.stallAfter ?? reply.cutAfter ?? reply.failAfter) !== undefined,
  }
}

export function tokensIn(texts: readonly string[]): number {
  return Math.ceil(texts.reduce((sum, text) => sum + text.length, 0) / CHARACTERS_PER_TOKEN)
}

/** Gives a client that asked for data some data, as text or as the tool call that it demands. */
function withStructure(reply: LlmReply, question: Question, context: AnswerContext): LlmReply {
  const { object, toolCalls = [], finishReason } = reply
  const text = [reply.text ?? ''].flat().join('')
  const isUnfinished = finishReason === 'length' || finishReason === 'content-filter'
  const isOpen = toolCalls.length === 0 && !(isUnfinished && object === undefined)
  const tool = isOpen ? demandedTool(question) : undefined
  if (tool) {
    const written = tryParse(text)
    const input = object ?? (isRecord(written) ? written : undefined)
    return { ...reply, text: undefined, toolCalls: [{ name: tool.name, input }] }
  }
  if (object !== undefined) return { ...reply, text: JSON.stringify(object) }
  // Text that starts as JSON does was meant for this request, even if it is broken.
  if (!isOpen || !question.schema || /^\s*[{[]/.test(text)) return reply
  return { ...reply, text: JSON.stringify(context.sample(question.schema, 'the output', 0)) }
}

function demandedTool({ tools = [], allowedTools, needsToolCall }: Question): LlmTool | undefined {
  if (!needsToolCall) return undefined
  const allowed = tools.filter(({ name }) => allowedTools?.includes(name) ?? true)
  return allowed.length === 1 ? allowed[0] : allowed.find(({ name }) => name === OUTPUT_TOOL)
}

function inputOf(
  { name, input }: LlmToolCall,
  position: number,
  { tools }: Question,
  context: AnswerContext,
): unknown {
  if (input !== undefined) return input
  const schema = tools?.find((tool) => tool.name === name)?.schema
  return schema ? context.sample(schema, `the tool "${name}"`, position) : {}
}

function piecesOf(text: string | readonly string[] = ''): string[] {
  return typeof text === 'string' ? (text.match(PIECE) ?? []) : text.filter(Boolean)
}
