export type { SchemaHandlers } from '../sources/graphql-schema/checked-handlers.ts'
export { fromSchema, type FromSchemaOptions } from '../sources/graphql-schema/from-schema.ts'
export type { SchemaSource } from '../sources/graphql-schema/read-schema.ts'
export type {
  SchemaContext,
  SchemaFieldResolver,
  SchemaResolvers,
} from '../sources/graphql-schema/resolvers.ts'
