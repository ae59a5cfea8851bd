import { keysOf } from '../../sources/openapi/pointer.ts'
import type { Direction, Schema } from '../../sources/openapi/schema/schema.ts'
import { dependsOnDirection } from './schema-graph.ts'
import { typeName } from './syntax.ts'

export interface NamedType {
  readonly name: string
  readonly schema: Schema
  readonly direction: Direction
}

/** Gives each schema that is referred to a name of its own. */
export class TypeNames {
  /** It grows while its types are printed. */
  readonly all: NamedType[] = []
  readonly #reserved: ReadonlySet<string>
  readonly #taken = new Set<string>()
  readonly #known = new Map<Schema, { base: string } & Partial<Record<Direction, string>>>()

  /** `reserved` has the names that the module uses itself. */
  constructor(reserved: readonly string[]) {
    this.#reserved = new Set(reserved)
  }

  /** `Pet`, and `PetInput` for a request if `readOnly` or `writeOnly` makes that another type. */
  of(schema: Schema, direction: Direction): string {
    const names = this.#known.get(schema) ?? { base: this.#claim(baseNameOf(schema)) }
    this.#known.set(schema, names)
    if (names[direction]) return names[direction]
    if (direction === 'request' && !dependsOnDirection(schema)) {
      return (names.request = this.of(schema, 'response'))
    }
    const name = direction === 'request' ? this.#claim(`${names.base}Input`) : names.base
    this.all.push({ name, schema, direction })
    return (names[direction] = name)
  }

  #claim(wanted: string): string {
    const stem = this.#reserved.has(wanted) ? `${wanted}Schema` : wanted
    let name = stem
    for (let count = 2; this.#taken.has(name); count++) name = `${stem}_${count}`
    this.#taken.add(name)
    return name
  }
}

function baseNameOf({ name, pointer }: Schema): string {
  const telling = keysOf(pointer).filter(
    (key) => !/^(properties|schemas?|content|.*\/.*)$/.test(key),
  )
  return typeName(name ?? telling.slice(-2).join(' '))
}
