import {
  getNullableType,
  isLeafType,
  isListType,
  isNonNullType,
  type GraphQLCompositeType,
  type GraphQLObjectType,
  type GraphQLOutputType,
  type GraphQLResolveInfo,
} from 'graphql'
import { isRecord } from '../../core/base/json.ts'
import { Random, type Seed } from '../../sample-data/random.ts'
import { expectationOf, type Field, type Owner } from './expectation.ts'
import { Hints } from './hints.ts'
import { chooseType, sampleId } from './identity.ts'
import { currencyOf, sampleLeaf, type FieldName } from './leaves.ts'
import type { Budget } from './limits.ts'
import { mutationAt } from './outcome.ts'
import { isPaging } from './page.ts'
import type { Overrides, SchemaContext } from './resolvers.ts'

/** An object of a result. Its fields are made up as they are asked for. */
export interface Sample extends Owner {
  readonly random: Random
  /** What a resolver said of it. */
  readonly given: Readonly<Record<string, unknown>>
  readonly budget: Budget
}

/** Where in a result a value goes. */
interface Place {
  readonly field: FieldName
  readonly random: Random
  readonly depth: number
  readonly budget: Budget
  readonly info: GraphQLResolveInfo
  readonly mutation: string | undefined
}

type Args = Record<string, unknown>

/** Resolves any field, from the seed and the user's resolvers. It remembers nothing. */
export class Sampler {
  readonly #seed: Seed
  readonly #overrides: Overrides

  constructor(seed: Seed, overrides: Overrides) {
    this.#seed = seed
    this.#overrides = overrides
  }

  root(type: GraphQLObjectType, budget: Budget): Sample {
    return { type, budget, random: new Random(this.#seed), hints: new Hints(), given: {}, depth: 0 }
  }

  /** What the user's resolvers say of a field. Undefined leaves it to `complete`. */
  ask(owner: Sample, args: Args, context: SchemaContext, info: GraphQLResolveInfo): unknown {
    const override = this.#overrides.ofField(owner.type, info.fieldName)
    if (typeof override === 'function')
      return override(this.#view(owner, info), args, context, info)
    const given = propertyOf(owner.given, info.fieldName)
    if (typeof given === 'function') return given.call(owner.given, args, context, info)
    return given === undefined ? override : given
  }

  /** The value of a field: `given`, with all that it leaves out filled in. */
  complete(
    owner: Sample,
    field: Field,
    args: Args,
    given: unknown,
    info: GraphQLResolveInfo,
  ): unknown {
    const { type, depth, budget } = owner
    // Every page is of the same collection.
    const selectors = Object.entries(args).filter(([name]) => !isPaging(name))
    const random = owner.random.branch(JSON.stringify([field.name, selectors]))
    const mutation = mutationAt(owner, field, info.schema)
    const name = { name: field.name, owner: type.name }
    const expected = expectationOf(owner, field, args, random)
    const hint = expected === undefined ? currencyOf(type, field, new Random(this.#seed)) : expected
    return this.#fill(field.type, given, hint, {
      field: name,
      random,
      depth,
      budget,
      info,
      mutation,
    })
  }

  #fill(type: GraphQLOutputType, given: unknown, expected: unknown, place: Place): unknown {
    place.budget.spend(1)
    if (isRecord(given) && typeof given.then === 'function') {
      return given.then((settled: unknown) => this.#fill(type, settled, expected, place))
    }
    if (given === null || given instanceof Error) return given
    if (given === undefined && expected === null && !isNonNullType(type)) return null

    const bare = getNullableType(type)
    if (isListType(bare)) return this.#fillList(bare.ofType, given, expected, place)
    if (!isLeafType(bare)) return this.#fillObject(bare, given, expected, place)
    const hint = expected instanceof Hints ? undefined : expected
    const chosen = given ?? this.#overrides.ofLeaf(bare.name)
    return chosen === undefined
      ? sampleLeaf(bare, place.field, place.random.branch('leaf'), hint)
      : chosen
  }

  #fillList(type: GraphQLOutputType, given: unknown, expected: unknown, place: Place): unknown {
    const expectations: unknown[] = Array.isArray(expected) ? expected : [undefined, undefined]
    const fill = (item: unknown, index: number): unknown => {
      const hint = expectations[index]
      const random = (hint instanceof Hints && hint.random) || place.random.branch(index)
      return this.#fill(type, item, hint, { ...place, random, depth: place.depth + 1 })
    }
    if (given === undefined) {
      const items = expectations.map((_, index) => fill(undefined, index))
      // An interface that nothing implements has no items to offer.
      return items.filter((item) => item !== null)
    }
    // graphql-js reports what is no list.
    return isIterable(given) ? Array.from(given, fill) : given
  }

  #fillObject(
    declared: GraphQLCompositeType,
    given: unknown = {},
    expected: unknown,
    { random: here, depth, budget, info, mutation }: Place,
  ): Sample | Error | null {
    if (!isRecord(given)) return new Error(`A resolver gave no object for a ${declared.name}.`)
    const hints = expected instanceof Hints ? expected : new Hints([expected])
    const random = hints.random ?? here
    const known = { typename: given.__typename, id: given.id ?? hints.get('id') }
    const type = chooseType(declared, known, random.branch('type'), info)
    if (!type) return null

    const id = given.id ?? sampleId(type, random.branch('id'), hints.about(type.name, 'id'))
    if (id === undefined) return { type, given, hints, random, depth, budget, mutation }
    // A client's cache takes objects of one type and id for the same object, and so they are.
    const own = new Random(this.#seed, type.name, String(id))
    return { type, given, hints: new Hints([hints, { id }]), random: own, depth, budget, mutation }
  }

  /** The `parent` of a resolver, which has its generated scalars too. */
  #view(owner: Sample, info: GraphQLResolveInfo): Record<string, unknown> {
    const fields = owner.type.getFields()
    const get = (given: Sample['given'], name: string | symbol): unknown => {
      const field = typeof name === 'string' ? fields[name] : undefined
      const value = field ? propertyOf(given, field.name) : Reflect.get(given, name)
      if (value !== undefined || !field || !isLeafType(getNullableType(field.type))) return value
      const override = this.#overrides.ofField(owner.type, field.name)
      return this.complete(
        owner,
        field,
        {},
        typeof override === 'function' ? undefined : override,
        info,
      )
    }
    return new Proxy(owner.given, { get })
  }
}

/** A field may be called `constructor` or `toString`. */
function propertyOf(object: Sample['given'], name: string): unknown {
  return name in Object.prototype && !Object.hasOwn(object, name) ? undefined : object[name]
}

function isIterable(value: unknown): value is Iterable<unknown> {
  return typeof value === 'object' && value !== null && Symbol.iterator in value
}
