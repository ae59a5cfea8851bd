import { calleeBefore, stringOf, type Token } from './tokens.ts'

/** A token, with what a pattern needs to know of its surroundings. */
export interface Place {
  /** The file's tokens, without comments. */
  readonly code: readonly Token[]
  readonly at: number
  readonly start: number
  readonly value: string
  /** Empty unless the token is a string. */
  readonly text: string
  /** Whether it is among the arguments of `rest.get()`, `http.get()` or the like. */
  readonly isInHandler: boolean
}

export function placesIn(code: readonly Token[]): Place[] {
  let depth = 0
  return code.map((token, at) => {
    const { type, value, start } = token
    if (type === 'Punctuator' && value === '(' && (depth > 0 || opensHandler(code, at))) depth++
    if (type === 'Punctuator' && value === ')' && depth > 0) depth--
    return { code, at, start, value, text: stringOf(token) ?? '', isInHandler: depth > 0 }
  })
}

function opensHandler(code: readonly Token[], bracket: number): boolean {
  return /^(rest|http|graphql)\.(all|head|get|post|put|delete|patch|options|query|mutation|operation)$/.test(
    calleeBefore(code, bracket),
  )
}
