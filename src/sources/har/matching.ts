import type { OptionRules } from '../../core/base/option-check.ts'
import { splitUrl } from '../../core/http/url.ts'
import { compileSelectors, SELECTOR_LIST, wordsOf, type FieldSelector } from './field-selector.ts'
import { redactRequest } from './redact-traffic.ts'
import {
  REDACT_OPTION,
  toRedactionRules,
  type RedactionRules,
  type RedactOptions,
} from './redaction-rules.ts'
import { Redactor } from './redactor.ts'
import { fieldsOf, keyOf, routeOf, type Field } from './request-fields.ts'
import type { RequestData } from './traffic.ts'

export interface MatchOptions {
  /** Fields that may differ from the recording, besides cache busters, nonces and timestamps. */
  ignore?: readonly FieldSelector[]
  /** Headers that must be as recorded, and fields that would be ignored by default. */
  compare?: readonly FieldSelector[]
  /** What counts as a credential. Its value is neither stored nor compared, unless this is `false`. */
  redact?: RedactOptions | boolean
}

export const MATCH_RULES: OptionRules = {
  ignore: SELECTOR_LIST,
  compare: SELECTOR_LIST,
  redact: REDACT_OPTION,
}

/** A request, as far as it decides which recording answers. */
export interface Identity {
  /** Without credentials, as are the fields. */
  readonly route: string
  readonly fields: readonly Field[]
  /** With all that is ignored or hidden, to choose among recordings that differ only in that. */
  readonly exactKey: string
}

const VOLATILE_NAME =
  /^(_?(t|ts|cb|rand|rnd)|no_?cache|cache_?bust(er)?|expires|x_(amz|goog)_date)$|(^|_)(nonce|timestamp|idempotency_key|(request|trace|correlation|client_mutation)_id)$/

/** A clock's reading or a random value has at least this many characters, where `?t=42` is data. */
const VOLATILE_LENGTH = 8

/** The rules live here and not in the file, so that changing them invalidates no recording. */
export class Matcher {
  readonly redaction: RedactionRules | undefined
  readonly #counts: (field: Field) => boolean
  readonly #isCompared: (field: Field) => boolean

  constructor(caller: string, options: MatchOptions) {
    this.redaction = toRedactionRules(caller, options.redact)
    const ignores = compileSelectors(options.ignore)
    const compares = compileSelectors(options.compare)
    this.#isCompared = ({ path }) => path[0] !== 'headers' || compares(path)
    this.#counts = (field) =>
      this.#isCompared(field) &&
      !ignores(field.path) &&
      (compares(field.path) || !isVolatile(field))
  }

  routeOf({ method, url }: Pick<RequestData, 'method' | 'url'>): string {
    return routeOf(
      this.redact({ method, url: splitUrl(url).address, headers: [], body: undefined }),
    )
  }

  identify(request: RequestData): Identity {
    const safe = this.redact(request)
    return {
      route: routeOf(safe),
      fields: fieldsOf(safe).filter(this.#counts),
      exactKey: keyOf(fieldsOf(request).filter(this.#isCompared)),
    }
  }

  redact(request: RequestData): RequestData {
    return this.redaction ? redactRequest(request, new Redactor(this.redaction)) : request
  }
}

function isVolatile({ path, value }: Field): boolean {
  const name = String(path.at(-1))
  if (path[0] === 'query' && name === '_') return true
  return value.replaceAll('"', '').length >= VOLATILE_LENGTH && VOLATILE_NAME.test(wordsOf(name))
}
