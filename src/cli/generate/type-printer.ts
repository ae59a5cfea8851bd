import { unlessBroken } from '../../sources/openapi/document/document.ts'
import {
  impliedType,
  isWithheld,
  partsOf,
  propertySchema,
} from '../../sources/openapi/schema/parts.ts'
import type { Direction, JsonType, Schema } from '../../sources/openapi/schema/schema.ts'
import { CliError } from '../command.ts'
import { sameValueSchemas, targetOf } from './schema-graph.ts'
import {
  block,
  docComment,
  intersection,
  literal,
  NEVER,
  operand,
  propertyKey,
  union,
  UNKNOWN,
  type Type,
} from './syntax.ts'
import type { TypeNames } from './type-names.ts'

/** Far above what published documents need. Cycles and YAML aliases can multiply a small one. */
const MAX_TYPES = 500_000

/** For one named type. A parent needs one for each schema that extends it. */
const MAX_EXPANSIONS = 5000

export const BINARY: Type = { code: 'string | Blob | ArrayBuffer | Uint8Array', operator: '|' }

/** In a list of maps, TypeScript gives each the keys of the others, as `undefined`. */
const ABSENT: Type = { code: 'undefined' }

/** Where a schema is being printed. */
interface Place {
  /** The named schemas that are being spelt out for this same value. */
  readonly open: readonly Schema[]
  /** All that hold for this value, since `required` and `readOnly` may be in different ones. */
  readonly parts: readonly Schema[]
}

/** Spells schemas as TypeScript types, for values that travel in one direction. */
export class TypePrinter {
  readonly #names: TypeNames
  readonly #direction: Direction
  #count = 0
  #expansions = 0

  constructor(names: TypeNames, direction: Direction) {
    this.#names = names
    this.#direction = direction
  }

  /** The type of a value of its own, such as a body or a property. */
  value(schema: Schema | undefined): Type {
    return schema ? this.#print(schema, { open: [], parts: [] }) : UNKNOWN
  }

  /** What a named schema stands for. */
  definition(schema: Schema): Type {
    this.#expansions = 0
    return this.#print(schema, { open: [schema], parts: [] })
  }

  #print(schema: Schema, outer: Place): Type {
    if (++this.#count > MAX_TYPES) {
      throw new CliError(`The types are over the limit of ${MAX_TYPES} parts. Split the document.`)
    }
    if (schema.isNever) return NEVER
    const parts = [
      ...new Set([...outer.parts, ...(unlessBroken(() => partsOf(schema)) ?? [schema])]),
    ]
    const place = { open: outer.open, parts }
    const composed = intersection([
      this.#reference(targetOf(schema), place),
      ...(schema.allOf ?? []).map((member) => this.#print(member, place)),
      this.#alternatives(schema, schema.oneOf, place),
      this.#alternatives(schema, schema.anyOf, place),
    ])
    const type = intersection([composed, this.#own(schema, place, composed !== UNKNOWN)])
    return schema.nullable && !/(^|\| )null$/.test(type.code)
      ? union([type, { code: 'null' }])
      : type
  }

  #reference(target: Schema | undefined, place: Place): Type {
    if (!target || place.open.includes(target)) return UNKNOWN
    const name = this.#names.of(target, this.#direction)
    const [defined] = place.open
    // `Pet = Cat | Dog` with `Cat = Pet & …` is a cycle to TypeScript, so there it is spelt out.
    const isInCycle = defined !== undefined && sameValueSchemas(target).has(defined)
    if (!isInCycle) return { code: name }
    if (++this.#expansions > MAX_EXPANSIONS) {
      throw new CliError(
        `#${defined.pointer}: Its schemas include each other in over ${MAX_EXPANSIONS} ways. Break the cycle of allOf, oneOf or anyOf.`,
      )
    }
    return this.#print(target, { ...place, open: [...place.open, target] })
  }

  #alternatives(schema: Schema, branches: readonly Schema[] | undefined, place: Place): Type {
    // One that is being spelt out is the one that holds, so the choice says nothing more.
    if (!branches || branches.some((it) => place.open.includes(targetOf(it) ?? it))) return UNKNOWN
    return union(
      branches.map((branch) => intersection([this.#print(branch, place), tagOf(schema, branch)])),
    )
  }

  /** What the schema says by itself. `isComposed` is whether other schemas say something too. */
  #own(schema: Schema, place: Place, isComposed: boolean): Type {
    if (schema.enum?.every(isLiteral))
      return union(schema.enum.map((it) => ({ code: literal(it) })))
    const implied = impliedType(schema)
    // A bound or a format beside a reference does not say what the type is.
    const isShape = implied === 'object' || implied === 'array' || schema.format === 'binary'
    const types = schema.types ?? (implied && isShape ? [implied] : undefined)
    return types ? union(types.map((it) => this.#ofType(it, schema, place, isComposed))) : UNKNOWN
  }

  #ofType(type: JsonType, schema: Schema, place: Place, isComposed: boolean): Type {
    if (type === 'array') return this.#array(schema)
    if (type === 'object') return this.#object(schema, place, isComposed)
    if (type === 'string' && schema.format === 'binary') return BINARY
    return { code: type === 'integer' ? 'number' : type }
  }

  #array({ items, prefixItems, minItems = 0 }: Schema): Type {
    const rest = `${operand(this.value(items))}[]`
    if (!prefixItems) return { code: rest }
    const leading = prefixItems.map(
      (it, at) => operand(this.value(it)) + (at < minItems ? '' : '?'),
    )
    return { code: `[${[...leading, ...(items?.isNever ? [] : [`...${rest}`])].join(', ')}]` }
  }

  #object(schema: Schema, { parts }: Place, isComposed: boolean): Type {
    const { properties = new Map<string, Schema>(), required = [] } = schema
    const names = [...new Set([...properties.keys(), ...required])]
    const members = names
      .filter((name) => !unlessBroken(() => isWithheld(parts, name, this.#direction)))
      .map((name) => {
        const property = properties.get(name)
        const declaration = member(name, required.includes(name), this.value(property))
        return docComment(property?.description) + declaration
      })

    const others = [
      schema.additionalProperties ?? [],
      ...(schema.patternProperties?.values() ?? []),
    ].flat()
    const open = others.filter(({ isNever }) => !isNever)
    const isPart = isComposed || parts.some((part) => part !== schema && part.properties)
    if (open.length > 0) {
      // An index signature has to allow the named properties too.
      const isMap = names.length === 0 && !isPart
      const type = isMap ? union([...open.map((it) => this.value(it)), ABSENT]) : UNKNOWN
      members.push(`[key: string]: ${type.code}`)
    } else if (members.length === 0) {
      if (isPart) return { code: 'object' }
      const isFree = properties.size === 0 && others.length === 0
      members.push(`[key: string]: ${isFree ? 'unknown' : 'never'}`)
    }
    return { code: block(members) }
  }
}

function member(name: string, isRequired: boolean, type: Type): string {
  // To TypeScript every object has a `constructor`, so leaving out an optional one would be an error.
  const isInherited = !isRequired && name in Object.prototype && !name.startsWith('_')
  const { code } = isInherited ? union([type, { code: `Object[${literal(name)}]` }]) : type
  return `${propertyKey(name)}${isRequired ? '' : '?'}: ${code}`
}

/** The value of a discriminator that selects a branch, where the branch does not say it itself. */
function tagOf({ discriminator }: Schema, branch: Schema): Type {
  if (!discriminator) return UNKNOWN
  const { property, variants } = discriminator
  const tags = unlessBroken(() => {
    if (partsOf(propertySchema(partsOf(branch), property)).some((it) => it.enum)) return []
    return [...variants()].filter(([, variant]) => variant === (targetOf(branch) ?? branch))
  })
  if (!tags?.length) return UNKNOWN
  const values = union(tags.map(([tag]) => ({ code: literal(tag) })))
  return { code: `{ ${propertyKey(property)}?: ${values.code} }` }
}

function isLiteral(value: unknown): value is string | number | boolean | null {
  return typeof value === 'number' ? Number.isFinite(value) : Object(value) !== value
}
