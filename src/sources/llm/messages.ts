import { parsedIfJson, stringOf, type Json } from './loose-json.ts'
import type { LlmMessage, LlmRequest, LlmTool } from './types.ts'

export type MadeCall = NonNullable<LlmMessage['toolCalls']>[number]

export function spoken(role: unknown, text: string, toolCalls: MadeCall[] = []): LlmMessage {
  if (role === 'system' || role === 'developer') return { role: 'system', text }
  if (role !== 'assistant' && role !== 'model') return { role: 'user', text }
  return { role: 'assistant', text, ...(toolCalls.length > 0 && { toolCalls }) }
}

export function systemPrompt(text: string): LlmMessage[] {
  return text ? [{ role: 'system', text }] : []
}

export function madeCall(id: unknown, name: unknown, input: unknown): MadeCall {
  return { id: stringOf(id), name: stringOf(name), input: input ?? {} }
}

export function toolMessage(
  id: unknown,
  output: unknown,
  isError: boolean = false,
  name?: unknown,
): LlmMessage {
  const toolResult = {
    id: stringOf(id),
    name: stringOf(name),
    output: parsedIfJson(output),
    isError,
  }
  return { role: 'tool', text: '', toolResult }
}

export function offeredTool({ name, description, type }: Json, schema: Json | undefined): LlmTool {
  return { name: stringOf(name ?? type), description: stringOf(description) || undefined, schema }
}

/** The conversation, with what a resolver most often wants of it picked out. */
export function conversationOf(
  given: readonly LlmMessage[],
): Pick<LlmRequest, 'messages' | 'prompt' | 'toolResults'> {
  // Most APIs give a result only the id of its call.
  const names = new Map<string, string>()
  const messages = given.map((message): LlmMessage => {
    for (const { id, name } of message.toolCalls ?? []) names.set(id, name)
    const { toolResult } = message
    if (!toolResult || toolResult.name) return message
    return { ...message, toolResult: { ...toolResult, name: names.get(toolResult.id) ?? '' } }
  })
  const latest = messages.slice(messages.findLastIndex(({ role }) => role === 'assistant') + 1)
  return {
    messages,
    prompt: messages.findLast(({ role }) => role === 'user')?.text ?? '',
    toolResults: latest.flatMap(({ toolResult }) => toolResult ?? []),
  }
}
