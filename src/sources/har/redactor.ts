import { checkOptions, type OptionRule } from '../../core/option-check.ts'
import {
  compileSelectors,
  SELECTOR_LIST,
  type FieldSelector,
  type FieldTest,
} from './field-selector.ts'
import { replaceJsonValues, type FieldPath } from './json-values.ts'
import { isSecretName, isSecretParameter, looksRandom } from './secrets.ts'

export interface RedactOptions {
  /** Fields to hide, besides the usual credentials. */
  fields?: readonly FieldSelector[]
  /** Texts to hide wherever they are, even in a URL's path. Empty ones are skipped. */
  values?: ReadonlyArray<string | undefined>
  /** Fields to leave as they are, although they look like credentials. */
  keep?: readonly FieldSelector[]
}

export interface RedactionRules {
  readonly hides: FieldTest
  readonly keeps: FieldTest
  readonly values: readonly string[]
}

/** It needs no escaping anywhere, so an app can send it back as it would the real thing. */
export const REDACTED = 'REDACTED'

export const REDACT_OPTION: OptionRule = {
  expected: 'true, false, or an object such as { fields: ["ssn"] }',
  accepts: (value) => typeof value === 'boolean' || Object(value) === value,
}

/** Gives undefined if nothing is to be hidden. */
export function toRedactionRules(
  caller: string,
  option: RedactOptions | boolean = true,
): RedactionRules | undefined {
  if (option === false) return undefined
  const options = option === true ? {} : option
  checkOptions(`"redact" of ${caller}`, options, {
    fields: SELECTOR_LIST,
    keep: SELECTOR_LIST,
    values: {
      expected: 'an array of strings',
      accepts: (list) => Array.isArray(list) && list.every((it) => typeof (it ?? '') === 'string'),
    },
  })
  return {
    hides: compileSelectors(options.fields),
    keeps: compileSelectors(options.keep),
    values: options.values?.flatMap((value) => value || []) ?? [],
  }
}

/** Each costs a search of every text, and a list may have a token in each of its thousand items. */
const MOST_ECHOES = 100

// Each starts at the edge of a word or has a bounded name, which keeps a long text linear.
const PARAMETER = /(^|[?&#;\s])([\w.%[\]-]{1,100})=([^&#\s"'<>]+)/g
const FORM_FIELD = /(^|&)([^&=]*)=([^&]+)/g
const QUOTED =
  /(^|[^\w-])([\w-]{1,64})("?\s{0,4}[:=]\s{0,4}")([^"\\\n]*(?:\\.[^"\\\n]*){0,999})(?=")/g
const ELEMENT = /(<(?:[\w-]+:)?([\w-]+)(?:\s[^<>]*)?>(?:<!\[CDATA\[)?)([^<]+?)(?=(?:\]\]>)?<\/)/g
const HTML_FIELD = /(\sname="([^"]{1,64})"[^<>]{0,200}?\s(?:value|content)=")([^"]+)/g
const JSON_LINE = /^(data: ?|\d*)([{[].*)$/gm
const USER_INFO = /(:\/\/)[^/?#\s"'@:]*:[^/?#\s"'@]+@/g
const WEB_TOKEN = /(^|[^\w-])eyJ[\w-]+\.[\w-]*\.[\w.-]+/g
const BEARER = /\b(Bearer )([\w.~+/-]+=*)/g

/** Keys whose issuers mark them: Stripe, GitHub, GitLab, npm, Slack, model providers and Google. */
const MARKED_KEY =
  /\b(?:(?:[sr]k_(?:live|test)|whsec|gh[opsur]|github_pat)_\w{20,}|npm_[a-zA-Z\d]{36}|(?:glpat|xox[abprs]|sk-(?:proj|ant))-[\w-]{20,}|AIza[\w-]{35})/g
const PRIVATE_KEY = /(-----BEGIN [A-Z ]{0,20}PRIVATE KEY-----)[\w\s+/=\\]+(?=-----END)/g

/** Hides the credentials in the texts of one request and its response. */
export class Redactor {
  readonly #rules: RedactionRules
  readonly #hidden = new Set<string>()
  #literals: string[] = []

  constructor(rules: RedactionRules) {
    this.#rules = rules
    this.#hideEverywhere(rules.values)
  }

  /** The values that it has hidden, oldest first. */
  get hidden(): string[] {
    return [...this.#hidden]
  }

  /** From here on, what was hidden so far is hidden under any name, since servers echo it. */
  hideEchoes(): void {
    this.#hideEverywhere(this.hidden.filter(looksRandom).slice(0, MOST_ECHOES))
  }

  keeps(path: FieldPath): boolean {
    return this.#rules.keeps(path)
  }

  hide(value: string): string {
    this.#hidden.add(value)
    return value && REDACTED
  }

  isSecret(path: FieldPath, parameterValue: string = ''): boolean {
    if (this.keeps(path)) return false
    return (
      this.#rules.hides(path) ||
      path.some((step) => typeof step === 'string' && isSecretName(step)) ||
      isSecretParameter(String(path.at(-1)), parameterValue)
    )
  }

  /** The value of a header, or of a field in a query or form. */
  parameter(path: FieldPath, value: string): string {
    return this.isSecret(path, value) ? this.hide(value) : this.text(path, value)
  }

  /** A query string or a URL-encoded form. What is not hidden keeps its spelling. */
  form(path: FieldPath, text: string, pattern: RegExp = FORM_FIELD): string {
    return text.replace(pattern, (whole, before: string, name: string, encoded: string) => {
      const value = decode(encoded)
      const safe = this.parameter([...path, decode(name)], value)
      return safe === value ? whole : `${before}${name}=${encodeLeniently(safe)}`
    })
  }

  /** Text in any format: JSON, lines of JSON, XML, HTML, GraphQL, a URL or prose. */
  text(path: FieldPath, text: string): string {
    // A value within a value adds to the path, so this ends what would otherwise have no limit.
    if (path.length > 120) return this.hide(text)
    if (this.keeps(path)) return text
    if (!/[=:<{[]/.test(text)) return this.values(text)
    const json = this.#json(path, text)
    if (json !== undefined) return json
    const named = (whole: string, start: string, name: string, value: string): string =>
      value.trim() && this.isSecret([...path, name]) ? start + this.hide(value) : whole
    const plain = text
      .replace(
        JSON_LINE,
        (_, start: string, rest: string) => start + (this.#json(path, rest) ?? rest),
      )
      .replace(QUOTED, (whole, before: string, name: string, between: string, value: string) =>
        named(whole, before + name + between, name, value),
      )
      .replace(ELEMENT, named)
      .replace(HTML_FIELD, named)
    return this.values(this.form(path, plain, PARAMETER))
  }

  /** Hides only what is a credential by its value. That is safe in code and in a URL's path. */
  values(text: string): string {
    return this.#literals
      .reduce((result, literal) => result.replaceAll(literal, REDACTED), text)
      .replace(USER_INFO, `$1${REDACTED}@`)
      .replace(WEB_TOKEN, `$1${REDACTED}`)
      .replace(MARKED_KEY, REDACTED)
      .replace(PRIVATE_KEY, `$1${REDACTED}`)
      .replace(BEARER, (whole, scheme: string, token: string) =>
        looksRandom(token) ? scheme + this.hide(token) : whole,
      )
  }

  /** Each value keeps its type, so that the app can still read it. */
  #json(root: FieldPath, text: string): string | undefined {
    return replaceJsonValues(text, (steps, source) => {
      const path = [...root, ...steps]
      if (/^[-\d]/.test(source)) return this.isSecret(path) ? '0' : source
      if (!source.startsWith('"')) return source
      const value = JSON.parse(source) as string
      const safe = this.isSecret(path) ? this.hide(value) : this.text(path, value)
      return safe === value ? source : JSON.stringify(safe)
    })
  }

  #hideEverywhere(values: readonly string[]): void {
    const spellings = values.flatMap((value) => [value, encodeLeniently(value)])
    // The longest first, or one that is the start of another would leave the other's end showing.
    this.#literals = [...new Set([...this.#literals, ...spellings])].sort(
      (a, b) => b.length - a.length,
    )
  }
}

function decode(text: string): string {
  return /[%+]/.test(text) ? new URLSearchParams(`a=${text}`).get('a')! : text
}

/** Unlike `encodeURIComponent`, it takes half of a surrogate pair. */
function encodeLeniently(text: string): string {
  return new URLSearchParams({ a: text }).toString().slice(2).replaceAll('+', '%20')
}
