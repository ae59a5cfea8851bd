import {
  getNamedType,
  isLeafType,
  isObjectType,
  type GraphQLCompositeType,
  type GraphQLObjectType,
  type GraphQLResolveInfo,
  type SelectionSetNode,
} from 'graphql'
import { web } from '../../core/base/platform.ts'
import type { Random } from '../../sample-data/random.ts'
import { sampleLeaf } from './leaves.ts'
import { fromBase64 } from './page.ts'

const FAILURE = /(Error|Exception|Failure|Problem)$/

/** An object's id, if its type has one. */
export function sampleId(type: GraphQLObjectType, random: Random, hint: unknown): unknown {
  const idType = getNamedType(type.getFields().id?.type)
  if (!isLeafType(idType)) return undefined
  // As Relay's servers write it, so that `node(id:)` can find the type again.
  const isGlobal = idType.name === 'ID' && type.getInterfaces().some(({ name }) => name === 'Node')
  const fallback = isGlobal ? web.btoa(`${type.name}:${random.integer(1, 999_999)}`) : undefined
  return sampleLeaf(idType, { name: 'id', owner: type.name }, random, hint ?? fallback)
}

/** The type that stands for an interface or a union. Undefined if there is none to choose from. */
export function chooseType(
  type: GraphQLCompositeType,
  { typename, id }: { typename: unknown; id: unknown },
  random: Random,
  info: GraphQLResolveInfo,
): GraphQLObjectType | undefined {
  if (isObjectType(type)) return type
  const possible = info.schema.getPossibleTypes(type)
  const known = possible.find(({ name }) => name === (typename ?? fromBase64(id).split(':')[0]))
  if (known) return known
  if (typename !== undefined) {
    throw new Error(`A resolver gave the __typename "${typename}", which is no ${type.name}.`)
  }
  // An object that none of the operation's fragments is about would show nothing in the app.
  const conditions = typeConditionsOf(info)
  const successes = possible.filter(({ name }) => !FAILURE.test(name))
  const selected = successes.filter(({ name }) => conditions.has(name))
  const candidates = [selected, successes, possible].find(({ length }) => length > 0)
  return candidates && random.pick(candidates)
}

function typeConditionsOf({ fieldNodes, fragments }: GraphQLResolveInfo): Set<string> {
  const conditions = new Set<string>()
  const sets = new Set<SelectionSetNode>(fieldNodes.flatMap((node) => node.selectionSet ?? []))
  for (const { selections } of sets) {
    for (const node of selections) {
      if (node.kind === 'Field') continue
      const fragment = 'selectionSet' in node ? node : fragments[node.name.value]!
      if (fragment.typeCondition) conditions.add(fragment.typeCondition.name.value)
      sets.add(fragment.selectionSet)
    }
  }
  return conditions
}
