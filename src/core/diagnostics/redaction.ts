import type { Mismatch } from '../conditions/compare.ts'
import { tagOf } from '../responses/body.ts'
import type { Any } from '../types.ts'

const REDACTED = '[redacted]'
const SHOWN_LENGTH = 80

/** The short names count only as whole words, so that `author` and `keyword` stay readable. */
const CREDENTIAL_NAME =
  /token|secret|passw|passphrase|cookie|sess(ion|id)|signature|credential|authori[sz]ation|authentication|assertion|[cx]srf|(api|access|private)key|card_?number|connection_?string|plaintext|mnemonic|(recovery|backup)_?code|(^|[^a-z])(o?auth|key|sig|sid|jwt|otp|pin|pass|pwd|cv[cv]|verifier)s?($|[^a-z])|(^|\.)code$/i

/** An `Authorization` value or a JSON Web Token, under whatever name. */
const CREDENTIAL_VALUE = /\bBearer [^\s"]+|\bBasic [\w+/]{12,}=*|\beyJ[\w-]+\.[\w.-]+/g

const USER_INFO = /\/\/[^/?#\s"]*@/g

function isCredential(name: string): boolean {
  return CREDENTIAL_NAME.test(name.replace(/([a-z])([A-Z])/g, '$1_$2'))
}

/** Whether it is a pair such as `{ name: 'password', value }`, in which one member names the other. */
function isCredentialPair(holder: object): boolean {
  return Object.entries(holder).some(
    ([name, label]) =>
      /(name|key|label|type)$/i.test(name) &&
      typeof label === 'string' &&
      (isCredential(label) || label === 'SecureString'),
  )
}

/** A URL that is fit for a log. */
export function redactUrl(href: string): string {
  return redactValues(href).replace(
    /([?&#;])([^?&#;=]*)=([^&#]*)/g,
    (_, separator: string, name: string, value: string) => {
      // A value may be a URL or JSON, with credentials of its own.
      const decoded = decode(value)
      const safe = isCredential(decode(name)) ? REDACTED : redactText(decoded)
      return `${separator}${name}=${cut(safe === decoded ? value : safe.replace(/\s/g, ' '))}`
    },
  )
}

/** Such as `query.page is "2", not 1`. */
export function describeMismatch({ where, expected, actual, reason, holder }: Mismatch): string {
  // A schema's reason may quote the value.
  if (isCredential(where) || (/value$/i.test(where) && holder && isCredentialPair(holder))) {
    return `${where} ${actual === undefined ? 'is missing' : `is ${REDACTED}, which does not match`}`
  }
  const [sent, wanted] = fromFirstDifference(show(actual), show(expected))
  const subject = `${where} is ${actual === undefined ? 'missing' : cut(sent)}`
  if (reason) return `${subject}: ${cut(redactText(reason), 2 * SHOWN_LENGTH)}`
  if (typeof expected === 'function') return `${subject}, which fails its test`
  return `${subject}, expected ${expected === undefined ? 'none' : cut(wanted)}`
}

function show(value: unknown): string {
  // The marks take the quotes off what is no JSON, such as a RegExp.
  function replacer(this: object, name: string, member: Any): unknown {
    if (isCredential(name) || (/value$/i.test(name) && isCredentialPair(this))) return REDACTED
    if (typeof member === 'string') return redactText(member)
    const isTest = member?.asymmetricMatch || /RegExp|BigInt/.test(tagOf(member))
    if (isTest) return `\0${redactText(member.toAsymmetricMatcher?.() ?? String(member))}\0`
    return tagOf(member) === 'File' ? `\0the file ${member.name}\0` : member
  }
  try {
    return (JSON.stringify(value, replacer) ?? '').replace(
      /"\\u0000(.*?)\\u0000"/g,
      (_, text: string) => JSON.parse(`"${text}"`),
    )
  } catch {
    return 'a circular value'
  }
}

/** In text of unknown format there is no telling where a value ends, so the rest goes too. */
function redactText(text: string): string {
  for (const { 0: label, 1: name, index } of text.matchAll(/([\w-]{1,64})[\\"'\]\s]{0,4}[=:>]/g)) {
    const isLabelled =
      /value$/i.test(name!) && isCredential(text.slice(Math.max(0, index - 80), index))
    if (isCredential(name!) || isLabelled)
      return redactValues(text.slice(0, index)) + label + REDACTED
  }
  return redactValues(text)
}

function redactValues(text: string): string {
  return text.replace(USER_INFO, `//${REDACTED}@`).replace(CREDENTIAL_VALUE, REDACTED)
}

/** Drops a long common start, or two values might look the same once they are cut. */
function fromFirstDifference(a: string, b: string): [string, string] {
  let shared = 0
  while (shared < a.length && a[shared] === b[shared]) shared++
  const start = shared - SHOWN_LENGTH / 4
  return shared > SHOWN_LENGTH * 0.75 ? [`…${a.slice(start)}`, `…${b.slice(start)}`] : [a, b]
}

function cut(text: string, length: number = SHOWN_LENGTH): string {
  return text.length > length ? `${text.slice(0, length)}…` : text
}

function decode(text: string): string {
  try {
    return decodeURIComponent(text.replace(/\+/g, ' '))
  } catch {
    return text
  }
}
