import {
  getNamedType,
  getNullableType,
  isLeafType,
  isListType,
  isObjectType,
  type GraphQLField,
  type GraphQLNamedType,
  type GraphQLObjectType,
} from 'graphql'
import type { Random } from '../../sample-data/random.ts'
import { echoOf, Hints } from './hints.ts'
import { isPayload, PROBLEMS, successOf } from './outcome.ts'
import { cursorAt, isPaging, pageOf, type Page } from './page.ts'

export type Field = GraphQLField<unknown, unknown>

/** An object, as far as its fields need to know it. */
export interface Owner {
  readonly type: GraphQLObjectType
  readonly hints: Hints
  /** How many lists it is inside. */
  readonly depth: number
  /** The name of the mutation that it is the result of, if it is one's. */
  readonly mutation?: string | undefined
}

/** From here on a list has one item unless more are asked for, so that depth alone costs little. */
const DEEP = 3

/**
 * What a client would expect of a field, given its arguments and those that led to its owner:
 * a value for a leaf, `Hints` for an object, and an array of either for a list.
 */
export function expectationOf(
  owner: Owner,
  field: Field,
  args: Record<string, unknown>,
  random: Random,
): unknown {
  const named = getNamedType(field.type)
  const isList = isListType(getNullableType(field.type))
  const isWrapped = isPayload(owner)
  const success = successOf(owner, field)
  if (success) return success.value

  const inherited = owner.hints.about(owner.type.name, field.name)
  if (inherited instanceof Hints || (isList && Array.isArray(inherited))) return inherited
  if (isLeafType(named) && !isList) return inherited

  const id = owner.hints.get(`${field.name}Id`)
  const echo = new Hints([isWrapped && owner.hints, inherited, id && { id }, echoOf(args)])
  const collect = (): Collection => {
    const usualSize = owner.depth < DEEP ? random.branch('size').integer(2, 4) : 1
    return { page: pageOf(new Hints([args]), random, usualSize), echo, random }
  }
  if (isList) return itemsOf(collect(), named)
  return isObjectType(named) && holdsPage(named, field) ? connectionOf(collect(), named) : echo
}

function holdsPage(type: GraphQLObjectType, { args }: Field): boolean {
  const { pageInfo, edges, id } = type.getFields()
  return Boolean(pageInfo ?? edges) || (!id && args.some(({ name }) => isPaging(name)))
}

interface Collection {
  readonly page: Page
  readonly echo: Hints
  readonly random: Random
}

function itemsOf({ page, echo, random }: Collection, item: GraphQLNamedType): Hints[] {
  const type = item.name
  const ids = echo.get('ids') ?? echo.get(`${type}Ids`) ?? echo.get('id')
  if (ids !== undefined) return [ids].flat().map((id) => new Hints([echo, { id }]))
  // In `friends(userId: 1)` the id is someone else's.
  const others = { [`${type}Id`]: undefined }
  // An object with an id is the same in every list, so its `index` cannot be its place in this one.
  const isCounted = isObjectType(item) && !item.getFields().id
  return page.positions.map(
    (index) => new Hints([isCounted && { index }, echo, others], random.branch(index)),
  )
}

/** Each list in it shows the same items, so that `nodes` agrees with `edges`. */
function connectionOf(collection: Collection, type: GraphQLObjectType): Hints {
  const { positions, total, hasNext, hasPrevious } = collection.page
  const lists = Object.values(type.getFields()).filter((field) =>
    isListType(getNullableType(field.type)),
  )
  const contents = lists.map(({ name, type: listType }) => {
    const item = getNamedType(listType)
    if (PROBLEMS.test(name)) return { [name]: [] }
    const node = name === 'edges' && isObjectType(item) ? item.getFields().node : undefined
    if (!node) return { [name]: itemsOf(collection, item) }
    const nodes = itemsOf(collection, getNamedType(node.type))
    return { edges: nodes.map((it, index) => ({ node: it, cursor: cursorAt(positions[index]) })) }
  })
  const info = {
    totalCount: total,
    total,
    hasNextPage: hasNext,
    hasMore: hasNext,
    hasPreviousPage: hasPrevious,
    startCursor: cursorAt(positions[0]),
    endCursor: cursorAt(positions.at(-1)),
    nextCursor: hasNext ? cursorAt(positions.at(-1)) : null,
  }
  return new Hints([collection.echo, ...contents, info, { pageInfo: new Hints([info]) }])
}
