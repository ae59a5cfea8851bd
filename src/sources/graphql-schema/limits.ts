import { GraphQLError, visit, type ASTNode, type DocumentNode } from 'graphql'

export const MAX_SCHEMA_BYTES: number = 32 * 2 ** 20
export const MAX_OPERATION_TOKENS = 50_000
const MAX_VALUES = 200_000
/** The usual introspection query has about 200. */
const MAX_INTROSPECTION_FIELDS = 1000

/** Counts the values of one result, since a short operation can ask for billions. */
export class Budget {
  #left = MAX_VALUES
  /** Once there is one, it is the whole result. */
  refusal: GraphQLError | undefined

  spend(values: number): void {
    this.#left -= values
    if (this.#left >= 0) return
    throw (this.refusal ??= new GraphQLError(
      `The result would be over the limit of ${MAX_VALUES} values. Ask for fewer items, or nest fewer lists.`,
    ))
  }
}

/** graphql-js answers introspection by itself, past any budget. The document must be valid. */
export function checkIntrospection(document: DocumentNode): void {
  const sizes = new Map<string, number>()
  const sizeOfFragment = (name: string): number => {
    const isIt = (node: ASTNode): boolean =>
      node.kind === 'FragmentDefinition' && node.name.value === name
    if (!sizes.has(name)) sizes.set(name, sizeOf(document.definitions.find(isIt)!))
    return sizes.get(name)!
  }
  const sizeOf = (node: ASTNode): number => {
    let size = 0
    visit(node, {
      Field: () => void size++,
      FragmentSpread: ({ name }) => void (size += sizeOfFragment(name.value)),
    })
    return size
  }

  let total = 0
  visit(document, {
    Field(node) {
      if (node.name.value === '__schema' || node.name.value === '__type') total += sizeOf(node)
    },
  })
  if (total <= MAX_INTROSPECTION_FIELDS) return
  throw new GraphQLError(
    `The introspection is over the limit of ${MAX_INTROSPECTION_FIELDS} fields. Ask for each part once.`,
  )
}
