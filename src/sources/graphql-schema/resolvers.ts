import {
  isInterfaceType,
  isLeafType,
  isObjectType,
  type GraphQLObjectType,
  type GraphQLResolveInfo,
  type GraphQLSchema,
} from 'graphql'
import { describeValue } from '../../core/base/errors.ts'
import { isRecord } from '../../core/base/json.ts'
import { invalidOption, nearestName } from '../../core/base/option-check.ts'

export interface SchemaContext {
  /** For an operation over WebSocket, the handshake. */
  readonly request: Request
  readonly cookies: Record<string, string>
}

/** As in any GraphQL server. What it leaves undefined, be it all or some fields, is generated. */
export type SchemaFieldResolver = {
  // A method, so that a resolver may name narrower types for its parent and arguments.
  resolve(
    parent: Record<string, unknown>,
    args: Record<string, unknown>,
    context: SchemaContext,
    info: GraphQLResolveInfo,
  ): unknown
}['resolve']

type FieldValue = string | number | boolean | null | undefined | object

/** By the name of a type: its fields, or for a scalar or an enum, a function that gives a value. */
export type SchemaResolvers = Readonly<
  Record<string, Readonly<Record<string, SchemaFieldResolver | FieldValue>> | (() => unknown)>
>

/** The `resolvers` option, checked against the schema. */
export class Overrides {
  readonly #fields = new Map<string, unknown>()
  readonly #leaves = new Map<string, () => unknown>()

  constructor(schema: GraphQLSchema, resolvers: SchemaResolvers) {
    for (const [name, given] of Object.entries(resolvers)) {
      const type = schema.getType(name)
      if (!type) throw unknownName(name, 'The schema has no type', schema.getTypeMap())
      if (isLeafType(type)) {
        if (typeof given !== 'function') throw misshapen(name, 'a function', given)
        this.#leaves.set(name, given)
      } else if (isObjectType(type) || isInterfaceType(type)) {
        if (!isRecord(given)) throw misshapen(name, 'an object of its fields', given)
        const fields = type.getFields()
        for (const [field, value] of Object.entries(given)) {
          if (!(field in fields)) throw unknownName(field, `${name} has no field`, fields)
          this.#fields.set(`${name}.${field}`, value)
        }
      } else {
        throw invalidOption(
          `resolvers.${name} would never be used, as ${name} is a union or an input. To choose a union's member, return { __typename } from the field that has it.`,
        )
      }
    }
  }

  /** A resolver or a value, from the type itself or else from one of its interfaces. */
  ofField(type: GraphQLObjectType, field: string): unknown {
    if (this.#fields.size === 0) return undefined
    return [type, ...type.getInterfaces()]
      .map(({ name }) => this.#fields.get(`${name}.${field}`))
      .find((value) => value !== undefined)
  }

  ofLeaf(type: string): unknown {
    return this.#leaves.get(type)?.()
  }
}

function unknownName(name: string, problem: string, known: object): Error {
  const nearest = nearestName(name, Object.keys(known))
  const fix = nearest ? `Did you mean "${nearest}"?` : 'Take it out of the resolvers.'
  return invalidOption(`${problem} "${name}". ${fix}`)
}

function misshapen(name: string, expected: string, given: unknown): Error {
  return invalidOption(`resolvers.${name} must be ${expected}, but got ${describeValue(given)}.`)
}
