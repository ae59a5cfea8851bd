// Version 1: `{ "version": 1, "value": … }` under `standin:state:<name>` in `localStorage`. What JSON
// lacks is written as `{ "$": kind, "of": … }`, and so is an object that has a key "$" of its own.
import { messageOf } from '../base/errors.ts'
import { warn } from '../base/log.ts'
import { tagOf } from '../http/body.ts'

const VERSION = 1

/** One value in `localStorage`. Where storage fails it warns once, and the value lasts as long as the page. */
export class StoredValue {
  readonly #key: string
  /**
   * The text that this page last read or wrote. If the storage holds other text, another tab wrote
   * it.
   */
  #seen: string | null = null
  #hasWarned = false
  /** What a later version of standin has stored is neither read nor replaced. */
  #isForeign = false

  constructor(name: string) {
    this.#key = `standin:state:${name}`
  }

  /**
   * Gives undefined if nothing has changed, and an object with no `value` if another tab has
   * cleared the storage.
   */
  readNews(): { value?: unknown } | undefined {
    return this.#attempt('read', () => {
      const text = localStorage.getItem(this.#key)
      if (text === this.#seen) return undefined
      this.#seen = text
      this.#isForeign = false
      if (text === null) return {}
      const { version, value } = JSON.parse(text)
      this.#isForeign = version > VERSION
      if (version !== VERSION) throw new Error(`It has the version ${version}, not ${VERSION}.`)
      return { value: decode(value) }
    })
  }

  /** Only a change is written, so that an idle tab does not undo what another has done. */
  write(value: unknown): void {
    this.#attempt('saved', () => {
      const text = JSON.stringify({ version: VERSION, value: encode(value) })
      if (text === this.#seen || this.#isForeign) return
      localStorage.setItem(this.#key, text)
      this.#seen = text
    })
  }

  clear(): void {
    this.#seen = null
    this.#isForeign = false
    this.#attempt('cleared', () => localStorage.removeItem(this.#key))
  }

  #attempt<Result>(verb: string, work: () => Result): Result | undefined {
    try {
      return work()
    } catch (error) {
      if (!this.#hasWarned) warn(`${this.#key} could not be ${verb}. ${messageOf(error)}`)
      this.#hasWarned = true
      return undefined
    }
  }
}

function encode(value: unknown): unknown {
  const kind = tagOf(value)
  if (/^(String|Boolean|Null)$/.test(kind) || Number.isFinite(value)) return value
  if (Array.isArray(value)) return Array.from(value, encode)
  if (/^(Number|BigInt|Undefined)$/.test(kind)) return { $: kind, of: String(value) }
  if (kind === 'Date') return { $: kind, of: Number(value) }
  if (kind === 'Map' || kind === 'Set') return { $: kind, of: encode([...(value as Set<unknown>)]) }
  if (
    kind !== 'Object' ||
    Object.getPrototypeOf(Object.getPrototypeOf(value) ?? Object.prototype)
  ) {
    throw new Error(
      `It holds a ${(value as object).constructor.name}. Only JSON values, Date, Map, Set and BigInt are kept across a reload.`,
    )
  }
  const entries = Object.entries(value as object).map(([key, it]) => [key, encode(it)])
  return '$' in (value as object) ? { $: kind, of: entries } : Object.fromEntries(entries)
}

function decode(stored: unknown): unknown {
  if (typeof stored !== 'object' || stored === null) return stored
  if (Array.isArray(stored)) return stored.map(decode)
  const { $: kind, of } = stored as { $?: string; of: never }
  if (kind === 'Undefined') return undefined
  if (kind === 'Number') return Number(of)
  if (kind === 'BigInt') return BigInt(of)
  if (kind === 'Date') return new Date(of ?? NaN)
  if (kind === 'Map') return new Map(decode(of) as never)
  if (kind === 'Set') return new Set(decode(of) as never)
  const entries: Array<[string, unknown]> = kind ? of : Object.entries(stored)
  return Object.fromEntries(entries.map(([key, it]) => [key, decode(it)]))
}
