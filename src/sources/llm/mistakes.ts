// Finds what an answer does that its request does not allow.
import { nearestName } from '../../core/base/option-check.ts'
import type { Answer, AnswerCall, Question } from './api.ts'
import type { ReadSchema, UsableSchema } from './json-schemas.ts'
import type { LlmReply } from './types.ts'

/** Each mistake completes a sentence that starts with "The reply". */
export function mistakesIn(
  reply: LlmReply,
  answer: Answer,
  question: Question,
  readSchema: ReadSchema,
): string[] {
  const mistakes = answer.toolCalls.flatMap((call) => mistakesInCall(call, question, readSchema))
  if (reply.object === undefined || !question.schema || answer.text.length === 0) return mistakes
  const schema = readSchema(question.schema, 'the output')
  const object: unknown = JSON.parse(answer.text.join(''))
  return [
    ...mistakes,
    ...breaches("has an object that breaks the request's schema", schema, object),
  ]
}

function mistakesInCall(
  { name, input }: AnswerCall,
  { tools, allowedTools }: Question,
  readSchema: ReadSchema,
): string[] {
  if (!tools) return []
  const tool = tools.find((it) => it.name === name)
  if (!tool) {
    const names = tools.map((it) => it.name)
    const nearest = nearestName(name, names)
    const hint = nearest
      ? `Did you mean "${nearest}"?`
      : `It offers: ${names.join(', ') || 'none'}.`
    return [`calls the tool "${name}", which the request does not offer. ${hint}`]
  }
  if (allowedTools && !allowedTools.includes(name)) {
    return [`calls the tool "${name}", which the request's tool choice rules out.`]
  }
  if (!tool.schema) return []
  const schema = readSchema(tool.schema, `the tool "${name}"`)
  return breaches(`calls the tool "${name}" with input that breaks its schema`, schema, input)
}

function breaches(heading: string, schema: UsableSchema, value: unknown): string[] {
  const lines = schema.violationsOf(value).map(({ path, problem }) => {
    const subject = path.length > 0 ? `The field "${path.join('.')}"` : 'The value'
    return `\n  ${subject} ${problem}.`
  })
  return lines.length > 0 ? [`${heading}:${lines.join('')}`] : []
}
