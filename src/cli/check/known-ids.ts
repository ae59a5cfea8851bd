import { isRecord } from '../../core/base/json.ts'
import { isSuccess, jsonOf, type Answer } from './answer.ts'

const ID_FIELDS = ['id', 'uuid', 'slug', 'key']
/** How far into an envelope a list is looked for. */
const DEEPEST_LIST = 3

/** Finds a value for `:id` in `/users/:id`, in the answer that `/users` gave. */
export class KnownIds {
  readonly #firstItems = new Map<string, Record<string, unknown>>()

  learn(path: string, answer: Answer): void {
    const item = isSuccess(answer.status) && firstItemIn(jsonOf(answer), DEEPEST_LIST)
    if (item) this.#firstItems.set(listKeyOf(path), item)
  }

  /** `before` is the path up to the parameter. */
  find(param: string, before: string): string | undefined {
    const fields = Object.entries(this.#firstItems.get(listKeyOf(before)) ?? {})
    const wanted = plain(param)
    const valueOf = (isMeant: (name: string) => boolean): unknown =>
      fields.find(([name, value]) => isMeant(plain(name)) && isUsable(value))?.[1]
    const value =
      valueOf((name) => name === wanted) ??
      valueOf((name) => name.length > 1 && wanted.endsWith(name)) ??
      valueOf((name) => ID_FIELDS.includes(name))
    return value === undefined ? undefined : String(value)
  }
}

function firstItemIn(values: unknown[], depth: number): Record<string, unknown> | undefined {
  const item = values.filter(Array.isArray).flat().find(isRecord)
  if (item || depth === 0) return item
  return firstItemIn(values.filter(isRecord).flatMap(Object.values), depth - 1)
}

/** A URL would take `..` as a step up, and the request would go to another path. */
function isUsable(value: unknown): boolean {
  return Number.isSafeInteger(value) || (typeof value === 'string' && !/^\.{0,2}$/.test(value))
}

function listKeyOf(path: string): string {
  return path.replace(/(\.json|\/)$/, '')
}

function plain(name: string): string {
  return name.toLowerCase().replace(/[^a-z\d]/g, '')
}
