import { wordsOf } from './field-selector.ts'
import type { FieldPath } from './json-values.ts'

// A message may hide too much at no cost, but an app has to run on what a recording keeps. So these
// rules are narrower than those for diagnostics, and leave `code`, `key` and `max_tokens` alone.
// Every pattern for names is tried on `wordsOf(name)`.

/** It needs no escaping anywhere, so an app can send it back as it would the real thing. */
export const REDACTED = 'REDACTED'

const KEY =
  '(api|access|secret|private|subscription|auth|app|account|admin|application|client|consumer|encryption|hmac|license|master|service_?role|session|shared|signing|unseal|write)_?key'

/** All that is under such a name is secret. */
const SECRET_NAME = new RegExp(
  `(token|secret|passw(or)?d_?\\d?|pass(phrase|code)|saml_?response|authori[sz]ation|credentials?|signature|sess(ion)?_?id|[cx]srf|${KEY}(_id)?|card_?number|(^|_)(auth|cookie|creds|pwd|pass|jwt|otp|pin|cv[cv]|code_verifier|assertion|password_confirm(ation)?))$`,
)

/** The secret itself, in a name that also says how it is written: `SecretString`, `privateKeyData`. */
const SPELT_SECRET_NAME = new RegExp(
  `((secret|passw(or)?d|${KEY})_?(string|text|plaintext|binary|bytes|data|value|material|content|json|pem|hex|b64|base64|hash|digest|code|\\d)|token_?(string|value|hash)|(^|_)(key_(string|material|secret)|string_seed|connection_?string|(recovery|backup)_(code|key|phrase)|mnemonic|seed_phrase|dockerconfigjson|dockercfg|kube_?config|tls_key|psk))$`,
)

/** The secret itself, in a name that goes on to say which one it is: `password_new`, `apiKeyLive`. */
const QUALIFIED_SECRET_NAME = new RegExp(
  `(secret|passw(or)?d|${KEY}|(access|refresh|auth|api)_?token)(_?\\d|_(v\\d|new|old|current|previous|primary|secondary|live|test|prod|plain|raw|encoded|encrypted|base|openssh))$|(^|_)pw$`,
)

/** Several secrets, often with harmless facts about each. */
const PLURAL_NAME = new RegExp(
  `(token|secret|passw(or)?d|pass(phrase|code)|signature|sess(ion)?_?id|${KEY}|card_?number|connection_?string|(recovery|backup|scratch)_?(code|key)|kube_?config|(^|_)(cookie|jwt|otp|auth))s(_(b64|base64|hex|by_[a-z]+))?$|secret_(string|value)s$|(token|secret|password|${KEY})_(list|map|set)$`,
)

/** They say where a list goes on, and requests are told apart by them. */
const CURSOR_NAME = /(page|paging|pagination|next|prev(ious)?|continuation|cursor|sync)_?tokens?$/

/** In a header, a query or a form, these hold plain data as often as not. */
const DOUBTFUL_PARAMETER = /(^|_)(key|code|sig|sid|session|ticket)$/

/** Services keep keys under these names. Databases and editors keep ids and prose under them. */
const DOUBTFUL_FIELD =
  /^(keys|key[12]|(primary|secondary)(_\w+)?_key|plaintext)$|(^|_)(bearer|pat|totp|(totp|otp|mfa)_seed|(deploy|developer|service|stream)_key|(auth|authori[sz]ation|device)_code)$/

/** In a list of secrets, these members of an item hold the secret, whatever it looks like. */
const CARRIER_NAME = /^(value|key|code|data|content|raw|plaintext|hash|access|refresh)$/

/** These describe a secret, and an app needs them to tell one from another. */
const DESCRIPTION_NAME =
  /(^|_)(ids?|uuid|arn|name|label|title|description|type|kind|status|state|scopes?|symbol|address|url|uri|href|domain|path|email|username|version|at|on|in|date|time|created|updated|expires|expiry|expiration)$/

const UUID = /^[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}$/i

/** Such as `4096`, `1.5k` or `6m0s`: how many tokens, or how long until there are more. */
const AMOUNT = /^-?(\d{1,9}(\.\d+)?(ms|[smhk])?){1,3}$/i

/** Such as ` world`, `<|end|>` or `ETH`: what a language model or an exchange calls a token. */
const WORD = /^[^\p{L}\d]*(\p{Lu}?[\p{Ll}\p{Lo}]{0,15}|\p{Lu}{1,6})[^\p{L}\d]*$/u

/** What a name says of the values under it. */
interface Name {
  readonly words: string
  readonly kind: 'secret' | 'spelt' | 'plural' | 'doubtful' | 'plain'
}

/** A long list repeats a few names, and the patterns are too slow to try on each item. */
const knownNames = new Map<string, Name>()
const MOST_KNOWN_NAMES = 1000

function readName(name: string): Name {
  if (!knownNames.has(name)) {
    if (knownNames.size === MOST_KNOWN_NAMES) knownNames.clear()
    // A form spells a list as `tokens[0]`.
    const words = wordsOf(name.replace(/(?<=s)\[\d+\]$/, ''))
    knownNames.set(name, { words, kind: kindOf(words) })
  }
  return knownNames.get(name)!
}

function kindOf(words: string): Name['kind'] {
  if (CURSOR_NAME.test(words)) return 'plain'
  if (SECRET_NAME.test(words)) return 'secret'
  if (SPELT_SECRET_NAME.test(words) || QUALIFIED_SECRET_NAME.test(words)) return 'spelt'
  if (PLURAL_NAME.test(words)) return 'plural'
  return DOUBTFUL_FIELD.test(words) ? 'doubtful' : 'plain'
}

export function isSecretName(name: string): boolean {
  return readName(name).kind === 'secret'
}

/** Whether the names on the way to a value make it a secret. A number is given as undefined. */
export function isSecretField(path: FieldPath, value: string | undefined): boolean {
  const names = path.map((step) => (typeof step === 'string' ? readName(step) : undefined))
  if (names.some((name) => name?.kind === 'secret')) return true
  if (value === undefined) return false
  const own = names.findLast((name) => name !== undefined)
  return (
    own?.kind === 'spelt' ||
    (own?.kind === 'doubtful' && isOpaque(value)) ||
    // Vault's is a password in the form of a UUID. AWS's is the name of a secret.
    (own?.words === 'secret_id' && UUID.test(value)) ||
    names.some(
      (name, at) =>
        name?.kind === 'plural' && isAmongSecrets(name.words, names.slice(at + 1), value),
    )
  )
}

/** Whether an app is likely to parse the text under this name, as it does AWS's `SecretString`. */
export function holdsDocument(name: string): boolean {
  return /secret_?(string|json)$/.test(wordsOf(name))
}

/** `below` leads from the plural name to the value, with undefined for a position in a list. */
function isAmongSecrets(plural: string, below: Array<Name | undefined>, value: string): boolean {
  const mayBeCounted =
    /tokens(_by_|$)/.test(plural) && !/(access|refresh|auth|api|id)_?tokens(_by_|$)/.test(plural)
  if (mayBeCounted && AMOUNT.test(value) && value.length < 12) return false
  const member = below.findLast((step) => step !== undefined)?.words
  if (member !== undefined && CARRIER_NAME.test(member) && below.length === 1) return true
  if (mayBeCounted && WORD.test(value)) return false
  if (member === undefined || CARRIER_NAME.test(member)) return true
  // In `secrets: { DATABASE_URL: … }` each member is a secret, under a name of the user's choice.
  if (below.length === 1) return !DESCRIPTION_NAME.test(member.replace(/_(url|uri)$/, '_'))
  return !DESCRIPTION_NAME.test(member) && isOpaque(value)
}

/** For a header, a query or a form, where `key=AIza…` is a credential and `key=colour` is not. */
export function isSecretParameter(name: string, value: string): boolean {
  return value.length >= 16 && looksRandom(value) && DOUBTFUL_PARAMETER.test(wordsOf(name))
}

/** Whether a value is unlikely to turn up in a text by chance. */
export function looksRandom(value: string): boolean {
  const isMixed = /\d/.test(value) && /[a-z]/i.test(value)
  return !/\s/.test(value) && value.length >= (isMixed ? 8 : 16)
}

/** Whether it looks like key material, and not like a word, a file's path or a row's id. */
function isOpaque(value: string): boolean {
  const isEncoded = /^[\w+/-]{20,}={0,2}$/.test(value) && !UUID.test(value)
  return isEncoded && /[a-z]\d+[a-z]/i.test(value) && /[a-z\d]{12}/i.test(value)
}
