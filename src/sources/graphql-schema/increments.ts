// A server may ignore `@defer` and `@stream`, and send all at once. graphql-js 17 does so only
// where neither the schema nor the operation mentions them.
import { GraphQLSchema, visit, type DocumentNode } from 'graphql'

const INCREMENTAL = /^(defer|stream)$/

/** The same object, if there is nothing to take out. */
export function schemaWithoutIncrements(schema: GraphQLSchema): GraphQLSchema {
  const all = schema.getDirectives()
  const directives = all.filter(({ name }) => !INCREMENTAL.test(name))
  if (directives.length === all.length) return schema
  return new GraphQLSchema({ ...schema.toConfig(), directives, assumeValid: true })
}

export function withoutIncrements(document: DocumentNode): DocumentNode {
  return visit(document, {
    Directive: ({ name }) => (INCREMENTAL.test(name.value) ? null : undefined),
  })
}
