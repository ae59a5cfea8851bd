// All text from a document gets into the generated code through this file.

/** Line separators end a line in older parsers, and the others can hide code from a reviewer. */
const INVISIBLE = /[\u007f-\u009f\u2028-\u202e\u2066-\u2069\ufeff]/g

export function literal(value: string | number | boolean | null): string {
  return JSON.stringify(value).replace(INVISIBLE, escapeCharacter)
}

/** In single quotes, so that the JSON in it needs next to no escapes. */
export function singleQuoted(text: string): string {
  const inner = literal(text).slice(1, -1)
  return `'${inner.replace(/\\.|'/g, (it) => (it === '\\"' ? '"' : it === "'" ? "\\'" : it))}'`
}

export function propertyKey(name: string): string {
  return /^[a-z_$][\w$]*$/i.test(name) ? name : literal(name)
}

/** A documentation comment with a line end after it, or nothing for no text. */
export function docComment(text: string | undefined): string {
  const lines = (text ?? '')
    .replace(/\r\n?|[\u2028\u2029]/g, '\n')
    // First, since taking one out could bring the two halves of a terminator together.
    .replace(/[^\t\n -\uffff]/g, '')
    .replace(INVISIBLE, '')
    .replace(/\*\//g, '*\\/')
    // Tools take `@internal`, `@ts-ignore` and `@jsx` in a comment as orders.
    .replace(/(?<![a-z\d])@|@(?=internal|ts-|jsx|jest-|vitest-)/gi, '&#64;')
    .trim()
    .split('\n')
  if (lines.length === 1) return lines[0] ? `/** ${lines[0]} */\n` : ''
  return `/**\n${lines.map((line) => ` * ${line}`.trimEnd()).join('\n')}\n */\n`
}

/** It starts with no lower-case letter, and so is never a reserved word. */
export function typeName(text: string): string {
  const words = text.split(/[^\p{L}\p{Nd}]|[^\p{ID_Continue}]|[\u{10000}-\u{10ffff}]/u)
  const name = words.map((word) => word.charAt(0).toUpperCase() + word.slice(1)).join('')
  return /^\p{L}/u.test(name) ? name : `Schema${name}`
}

export function block(members: readonly string[]): string {
  return members.length === 0 ? '{}' : `{\n${members.join('\n').replace(/^/gm, '  ')}\n}`
}

/** A type's source, and the operator at its top, if any. */
export interface Type {
  readonly code: string
  readonly operator?: '|' | '&'
}

export const UNKNOWN: Type = { code: 'unknown' }
export const STRING: Type = { code: 'string' }
export const NEVER: Type = { code: 'never' }

export function union(members: readonly Type[]): Type {
  if (members.some(({ code }) => code === UNKNOWN.code)) return UNKNOWN
  return join(members, '|', NEVER)
}

export function intersection(members: readonly Type[]): Type {
  return join(members, '&', UNKNOWN)
}

export function operand({ code, operator }: Type): string {
  return operator ? `(${code})` : code
}

function join(members: readonly Type[], operator: '|' | '&', neutral: Type): Type {
  const byCode = new Map(members.map((member) => [member.code, member]))
  byCode.delete(neutral.code)
  const distinct = [...byCode.values()]
  if (distinct.length <= 1) return distinct[0] ?? neutral
  const codes = distinct.map((it) => (it.operator === operator ? it.code : operand(it)))
  return { code: codes.join(` ${operator} `), operator }
}

function escapeCharacter(character: string): string {
  return `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`
}
