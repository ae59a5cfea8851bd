export const REDACTED: string = '[redacted]'
export const SHOWN_LENGTH: number = 80

/** The short names count only as whole words, so that `author` and `keyword` stay readable. */
const CREDENTIAL_NAME =
  /token|secret|passw|passphrase|cookie|sess(ion|id)|signature|credential|authori[sz]ation|authentication|assertion|[cx]srf|(api|access|private)key|card_?number|connection_?string|plaintext|mnemonic|(recovery|backup)_?code|(^|[^a-z])(o?auth|key|sig|sid|jwt|otp|pin|pass|pwd|cv[cv]|verifier)s?($|[^a-z])|(^|\.)code$/i

/** An `Authorization` value or a JSON Web Token, under whatever name. */
const CREDENTIAL_VALUE = /\bBearer [^\s"]+|\bBasic [\w+/]{12,}=*|\beyJ[\w-]+\.[\w.-]+/g

const USER_INFO = /\/\/[^/?#\s"]*@/g

export function isCredential(name: string): boolean {
  return CREDENTIAL_NAME.test(name.replace(/([a-z])([A-Z])/g, '$1_$2'))
}

/** Whether it is a pair such as `{ name: 'password', value }`, in which one member names the other. */
export function isCredentialPair(holder: object): boolean {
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

/** In text of unknown format there is no telling where a value ends, so the rest goes too. */
export function redactText(text: string): string {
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

export function cut(text: string, length: number = SHOWN_LENGTH): string {
  return text.length > length ? `${text.slice(0, length)}…` : text
}

function decode(text: string): string {
  try {
    return decodeURIComponent(text.replace(/\+/g, ' '))
  } catch {
    return text
  }
}
