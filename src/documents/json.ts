import { printParseErrorCode, visit } from 'jsonc-parser'
import { messageOf } from '../core/base/errors.ts'
import { invalidDocument, placeIn, type TextDocument } from './document-error.ts'

/** Far more than real documents have, and few enough for code that walks them by recursion. */
export const MAX_NESTING = 500

/** Strict JSON. A key named `__proto__` becomes an own property, and sets no prototype. */
export function parseJson(document: TextDocument): unknown {
  const { name, text } = document
  if (text.trim() === '') throw invalidDocument(name, 'It is empty, where JSON was expected.')
  const tooDeepAt = findExcessNesting(text)
  if (tooDeepAt !== undefined) {
    throw invalidDocument(
      placeIn(document, tooDeepAt),
      `The nesting is over the limit of ${MAX_NESTING} levels. Flatten it.`,
    )
  }
  try {
    return JSON.parse(text)
  } catch (error) {
    // Engines differ in whether they give a position, and some quote the text, secrets and all.
    const { offset = 0, problem = messageOf(error) } = findSyntaxError(text) ?? {}
    throw invalidDocument(placeIn(document, offset), `This is not valid JSON: ${problem}.`)
  }
}

function findExcessNesting(text: string): number | undefined {
  let depth = 0
  let isInString = false
  for (let at = 0; at < text.length; at++) {
    const character = text[at]
    if (character === '"') isInString = !isInString
    else if (isInString) at += character === '\\' ? 1 : 0
    else if (character === '}' || character === ']') depth--
    else if ((character === '{' || character === '[') && ++depth > MAX_NESTING) return at
  }
  return undefined
}

function findSyntaxError(text: string): { offset: number; problem: string } | undefined {
  let found: { offset: number; problem: string } | undefined
  const onError = (code: Parameters<typeof printParseErrorCode>[0], offset: number): never => {
    found = { offset, problem: describe(printParseErrorCode(code), text, offset) }
    throw found
  }
  try {
    visit(text, { onError }, { disallowComments: true })
  } catch {
    // Thrown above, to stop at the first error.
  }
  return found
}

function describe(code: string, text: string, offset: number): string {
  const rest = text.slice(offset)
  const isCutShort = rest.trim() === '' || (code === 'UnexpectedEndOfString' && !/\n./.test(rest))
  if (isCutShort) return 'it ends too early. Check that it was saved whole'
  if (/^(<{7}|={7}|>{7})/.test(rest)) return 'it has a merge conflict. Resolve it'
  if (offset === text.search(/\S/) && rest.startsWith('<')) return 'it looks like HTML or XML'
  if (code === 'InvalidCommentToken') return 'it has a comment. Remove it'
  if (/^[}\]]/.test(rest) && text.slice(0, offset).trimEnd().endsWith(',')) {
    return 'there is a comma before this bracket. Remove it'
  }
  return code.replace(/\B[A-Z]/g, ' $&').toLowerCase()
}
