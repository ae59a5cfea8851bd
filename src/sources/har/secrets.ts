import { wordsOf } from './field-selector.ts'

// A message may hide too much at no cost, but an app has to run on what a recording keeps. So these
// rules are narrower than those for diagnostics, and leave `code`, `key` and `max_tokens` alone.

const SECRET_NAME =
  /(token|secret|passw(or)?d_?\d?|pass(phrase|code)|saml_?response|authori[sz]ation|credentials?|signature|sess(ion)?_?id|[cx]srf|(api|access|secret|private|subscription|auth|app)_?key(_id)?|card_?number|(^|_)(auth|cookie|pwd|pass|jwt|otp|pin|cv[cv]|code_verifier|assertion|password_confirm(ation)?))$/

/** They say where a list goes on, and requests are told apart by them. */
const CURSOR_NAME = /(page|paging|pagination|next|prev(ious)?|continuation|cursor|sync)_?token$/

/** These hold plain data as often as not. */
const DOUBTFUL_NAME = /(^|_)(key|code|sig|sid|session|ticket)$/

export function isSecretName(name: string): boolean {
  const words = wordsOf(name)
  return SECRET_NAME.test(words) && !CURSOR_NAME.test(words)
}

/** For a header, a query or a form, where `key=AIza…` is a credential and `key=colour` is not. */
export function isSecretParameter(name: string, value: string): boolean {
  return value.length >= 16 && looksRandom(value) && DOUBTFUL_NAME.test(wordsOf(name))
}

/** Whether a value is unlikely to turn up in a text by chance. */
export function looksRandom(value: string): boolean {
  const isMixed = /\d/.test(value) && /[a-z]/i.test(value)
  return !/\s/.test(value) && value.length >= (isMixed ? 8 : 16)
}
