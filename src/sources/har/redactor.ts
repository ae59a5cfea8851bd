import { replaceStringsInBrokenJson } from './broken-json.ts'
import { wordsOf } from './field-selector.ts'
import { isJsonContainer, replaceJsonValues, type FieldPath } from './json-values.ts'
import { formLabelFinder, labelFinder } from './labels.ts'
import { replaceMarkupValues } from './markup-values.ts'
import type { RedactionRules } from './redaction-rules.ts'
import {
  holdsDocument,
  isSecretField,
  isSecretParameter,
  looksRandom,
  REDACTED,
} from './secrets.ts'
import { readYaml } from './yaml-values.ts'

/** Each costs a search of every text, and a list may have a token in each of its thousand items. */
const MOST_ECHOES = 100

// Each starts at the edge of a word or has a bounded name, which keeps a long text linear.
const PARAMETER = /(^|[?&#;\s])([\w.%[\]-]{1,100})=([^&#\s"'<>]+)/g
const FORM_FIELD = /(^|&)([^&=]*)=([^&]+)/g
const QUOTED =
  /(^|[^\w-])([\w-]{1,64})("?\s{0,4}[:=]\s{0,4}")([^"\\\n]*(?:\\.[^"\\\n]*){0,999})(?=")/g
const ELEMENT = /(<(?:[\w-]+:)?([\w-]+)(?:\s[^<>]*)?>(?:<!\[CDATA\[)?)([^<]+?)(?=(?:\]\]>)?<\/)/g
const HTML_FIELD = /(\sname="([^"]{1,64})"[^<>]{0,200}?\s(?:value|content)=")([^"]+)/g
const JSON_LINE = /^(data: ?|\d*| {1,64})([{[].*)$/gm
/** A line of an INI, TOML or .env file that `PARAMETER` and `QUOTED` do not see. */
const SETTING =
  /^([ \t]{0,64}(?:export )?([\w.-]{1,100})(?: {0,64}= {0,4}'| {1,64}= {1,4}))([^\s'"[{][^\r\n']*)/gm
/** A line that starts with a key. The other lines of a text are not worth a parse. */
const YAML_LINE = /^[ \t-]{0,64}["']?[\w./-]{1,100}["']?:(\s|$)/m
const USER_INFO = /(:\/\/)[^/?#\s"'@:]*:[^/?#\s"'@]+@/g
const WEB_TOKEN = /(^|[^\w-])eyJ[\w-]+\.[\w-]*\.[\w.-]+/g
const BEARER = /\b(Bearer )([\w.~+/-]+=*)/g

/** Beside a label, any other number is a measure, as in `{ name: 'Pass', value: 10 }`. */
const NUMERIC_SECRET = /(^|_)(pin|otp|cv[cv]|pass(word|code)|card_?number)$/

/** Keys whose issuers mark them, such as Stripe, GitHub, Slack, AWS, Google and model providers. */
const MARKED_KEY =
  /\b(?:(?:[sr]k_(?:live|test)|whsec|gh[opsur]|github_pat)_\w{20,}|(?:npm|hf|shpat|dop_v1)_[a-zA-Z\d]{32,}|(?:glpat|xox[abprs]|xapp|sk-(?:proj|ant|svcacct)|GOCSPX)-[\w-]{20,}|(?:ya29|hvs|SG)\.[\w.-]{24,}|AIza[\w-]{35}|A[KS]IA[A-Z\d]{16}\b)/g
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

  /** `value` is left out for a number. `labels` are the other names that the field goes by. */
  isSecret(path: FieldPath, value?: string, labels: readonly string[] = []): boolean {
    // An option of a menu, such as `{ label: 'Password', value: 'password' }`, holds no secret.
    const names = labels.filter((label) =>
      value === undefined ? NUMERIC_SECRET.test(wordsOf(label)) : !isSameName(label, value),
    )
    const paths = [path, ...names.map((name) => [...path.slice(0, 1), name])]
    if (paths.some((it) => this.keeps(it))) return false
    return paths.some((it) => this.#rules.hides(it) || isSecretField(it, value))
  }

  /** The value of a header, or of a field in a query or form. */
  parameter(path: FieldPath, value: string, labels?: readonly string[]): string {
    const isSecret =
      this.isSecret(path, value, labels) ||
      (!this.keeps(path) && isSecretParameter(String(path.at(-1)), value))
    return isSecret ? this.hide(value) : this.text(path, value)
  }

  /** A query string or a URL-encoded form. What is not hidden keeps its spelling. */
  form(path: FieldPath, text: string, pattern: RegExp = FORM_FIELD): string {
    const labelsOf = formLabelFinder(
      Array.from(text.matchAll(pattern), ([, , name, value]) => [decode(name!), decode(value!)]),
    )
    return text.replace(pattern, (whole, before: string, name: string, encoded: string) => {
      const value = decode(encoded)
      const safe = this.parameter([...path, decode(name)], value, labelsOf(decode(name)))
      return safe === value ? whole : `${before}${name}=${encodeLeniently(safe)}`
    })
  }

  /** Text in any format: JSON, lines of JSON, YAML, XML, HTML, GraphQL, a URL or prose. */
  text(path: FieldPath, text: string): string {
    // A value within a value adds to the path, so this ends what would otherwise have no limit.
    if (path.length > 120) return this.hide(text)
    if (this.keeps(path)) return text
    if (!/[=:<{[]/.test(text)) return this.values(text)
    const json = this.#json(path, text)
    if (json !== undefined) return json
    const named = (whole: string, start: string, name: string, value: string): string =>
      value.trim() && this.isSecret([...path, name], value) ? start + this.hide(value) : whole
    const plain = this.#markup(path, this.#yaml(path, this.#brokenJson(path, text)))
      .replace(
        JSON_LINE,
        (_, start: string, rest: string) => start + (this.#json(path, rest) ?? rest),
      )
      .replace(QUOTED, (whole, before: string, name: string, between: string, value: string) =>
        named(whole, before + name + between, name, value),
      )
      .replace(ELEMENT, named)
      .replace(HTML_FIELD, named)
      .replace(SETTING, named)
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
    if (!isJsonContainer(text)) return undefined
    const labelsAt = labelFinder(JSON.parse(text.trim()))
    return replaceJsonValues(text, (steps, source) => {
      const path = [...root, ...steps]
      if (/^[-\d]/.test(source))
        return this.isSecret(path, undefined, labelsAt(steps)) ? '0' : source
      if (!source.startsWith('"')) return source
      const value = JSON.parse(source) as string
      const safe = this.isSecret(path, value, labelsAt(steps))
        ? this.#hideField(path, value)
        : this.text(path, value)
      return safe === value ? source : JSON.stringify(safe)
    })
  }

  #brokenJson(root: FieldPath, text: string): string {
    return replaceStringsInBrokenJson(text, (steps, value, labels) =>
      this.isSecret([...root, ...steps], value, labels) ? this.hide(value) : value,
    )
  }

  /** A document that the app will parse keeps its shape, and loses every value. */
  #hideField(path: FieldPath, value: string): string {
    const inner = holdsDocument(String(path.at(-1))) && this.#json([...path, 'secret'], value)
    return inner || this.hide(value)
  }

  /** It keeps the layout and the comments. Text that is not YAML stays as it is. */
  #yaml(root: FieldPath, text: string): string {
    // Within another document, a single line such as "token: expired" is a message.
    const mayBeYaml = (root.length === 1 || text.includes('\n')) && YAML_LINE.test(text)
    const yaml = mayBeYaml ? readYaml(text) : undefined
    if (!yaml) return text
    const finders = yaml.documents.map(labelFinder)
    const edits = new Map<number, { source: string; safe: string }>()
    for (const { path: steps, source, style, start, document } of yaml.values) {
      const path = [...root, ...steps]
      const isProse = steps.length === 1 && String(steps[0]).includes(' ')
      const isPlain = style === 'plain'
      if (isProse || (isPlain && /^(true|false|null|~)$/i.test(source))) continue
      const isNumber = isPlain && /^-?\d+(\.\d+)?$/.test(source)
      const labels = finders[document]!(steps)
      // YAML needs no quotes around a password that is all digits.
      if (
        this.isSecret(path, source, isNumber ? [] : labels) ||
        (isNumber && this.isSecret(path, undefined, labels))
      ) {
        edits.set(start, { source, safe: isNumber ? '0' : this.hide(source) })
      } else if (style === 'block' && !edits.has(start)) {
        // It may be a whole file. Its first line gets back the indentation that the others have.
        const indent = text.slice(text.lastIndexOf('\n', start) + 1, start)
        edits.set(start, { source, safe: this.text(path, `${indent}${source}\n`).trim() })
      }
    }
    let [result, copiedUpTo] = ['', 0]
    for (const [start, { source, safe }] of [...edits].sort(([a], [b]) => a - b)) {
      result += text.slice(copiedUpTo, start) + safe
      copiedUpTo = start + source.length
    }
    return result + text.slice(copiedUpTo)
  }

  #markup(root: FieldPath, text: string): string {
    return replaceMarkupValues(text, (value, name, labels) =>
      labels.length > 0 && value.trim() && this.isSecret([...root, name], value, labels)
        ? this.hide(value)
        : value,
    )
  }

  #hideEverywhere(values: readonly string[]): void {
    const spellings = values.flatMap((value) => [value, encodeLeniently(value)])
    // The longest first, or one that is the start of another would leave the other's end showing.
    this.#literals = [...new Set([...this.#literals, ...spellings])].sort(
      (a, b) => b.length - a.length,
    )
  }
}

function isSameName(label: string, value: string): boolean {
  return value.length <= label.length + 4 && wordsOf(label) === wordsOf(value)
}

function decode(text: string): string {
  return /[%+]/.test(text) ? new URLSearchParams(`a=${text}`).get('a')! : text
}

/** Unlike `encodeURIComponent`, it takes half of a surrogate pair. */
function encodeLeniently(text: string): string {
  return new URLSearchParams({ a: text }).toString().slice(2).replaceAll('+', '%20')
}
