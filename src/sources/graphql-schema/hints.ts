import { isRecord } from '../../core/base/json.ts'
import type { Random } from '../../sample-data/random.ts'

/** Values that an object's fields should have. One that does not fit its field is ignored. */
export class Hints {
  readonly #values = new Map<string, unknown>()
  /** For an object that must be the same by whichever field it is reached. */
  readonly random: Random | undefined

  /** Where sources name the same field, the last one counts. */
  constructor(sources: readonly unknown[] = [], random?: Random) {
    this.random = random
    for (const source of sources) {
      if (source instanceof Hints) source.#values.forEach((it, key) => this.#values.set(key, it))
      else if (isRecord(source)) {
        for (const [name, value] of Object.entries(source)) this.#values.set(keyOf(name), value)
      }
    }
  }

  get(name: string): unknown {
    return this.#values.size > 0 ? this.#values.get(keyOf(name)) : undefined
  }

  /** For `User.id`, that is `id` or `userId`. For `Issue.state`, it may be `states`. */
  about(type: string, field: string): unknown {
    const value = this.get(field)
    return value === undefined ? (this.get(type + field) ?? this.get(`${field}s`)) : value
  }
}

/** What a field's arguments say of its result, be it at their top or in an `input` or a `where`. */
export function echoOf(args: Record<string, unknown>): Hints {
  const inner = Object.entries(args).flatMap(([name, value]) =>
    isRecord(value) && !/^(order|sort)/i.test(name) ? [value] : [],
  )
  const entries = [...inner, args].flatMap((each) => Object.entries(each))
  const said = entries.filter(([, value]) => value !== null && value !== undefined)
  return new Hints(said.map(([name, value]) => ({ [name]: operandOf(value) })))
}

/** `userID`, `userId` and `user_id` are one name. */
export function keyOf(name: string): string {
  return name.replaceAll('_', '').toLowerCase()
}

/** A filter such as `{ equals: 7 }` says as much as `7`. */
function operandOf(value: unknown): unknown {
  return isRecord(value) ? (value.eq ?? value._eq ?? value.equals ?? value) : value
}
