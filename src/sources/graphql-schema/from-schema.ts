import { versionInfo } from 'graphql'
import { StandinError } from '../../core/base/errors.ts'
import { checkOptions, ofType } from '../../core/base/option-check.ts'
import { setCallFrame } from '../../core/handlers/call-frame.ts'
import { HttpResponse } from '../../core/http/http-response.ts'
import type { Path } from '../../core/routing/path-params.ts'
import { isPath } from '../../core/routing/path-pattern.ts'
import { graphql } from '../../protocols/graphql/graphql.ts'
import type { GraphQLQuery, GraphQLResponseBody } from '../../protocols/graphql/types.ts'
import { withCheck, type SchemaHandlers } from './checked-handlers.ts'
import { Executor } from './executor.ts'
import { readSchema, type SchemaSource } from './read-schema.ts'
import { Overrides, type SchemaResolvers } from './resolvers.ts'
import { Sampler } from './sampler.ts'
import { SchemaSocketHandler } from './socket-handler.ts'

export interface FromSchemaOptions {
  /**
   * The same seed and operation give the same data.
   * @default 0
   */
  seed?: number | string
  /** Your own values for fields and scalars. Whatever they leave out is generated. */
  resolvers?: SchemaResolvers
  /** The endpoint, as for `graphql.link()`. By default, operations are answered at any URL. */
  url?: Path
}

/** With this type, a status tells an operation that was refused from one that ran. */
const GRAPHQL_RESPONSE = 'application/graphql-response+json'

/**
 * Handlers that answer every operation of a GraphQL schema.
 * @example
 * server.use(...fromSchema('schema.graphql'))
 */
export function fromSchema(source: SchemaSource, options?: FromSchemaOptions): SchemaHandlers {
  if (!(versionInfo?.major >= 16)) {
    throw new StandinError(
      'ERR_STANDIN_WRONG_RUNTIME',
      'fromSchema() needs version 16 or later of the package "graphql". Upgrade it.',
    )
  }
  checkOptions('fromSchema()', options, {
    seed: {
      expected: 'a number or a string',
      accepts: (value) => typeof value === 'string' || Number.isFinite(value),
    },
    resolvers: ofType('object'),
    url: { expected: 'a string or a RegExp', accepts: isPath },
  })
  const { seed = 0, resolvers = {}, url = '*' } = options ?? {}
  const schema = readSchema(source)
  const executor = new Executor(schema, new Sampler(seed, new Overrides(schema, resolvers)))

  const overHttp = graphql.link(url).operation(async (operation) => {
    const result = await executor.execute(operation)
    const isStrict = operation.request.headers.get('accept')?.includes(GRAPHQL_RESPONSE)
    return HttpResponse.json(result as GraphQLResponseBody<GraphQLQuery>, {
      status: isStrict && !('data' in result) ? 400 : 200,
      headers: { 'content-type': isStrict ? GRAPHQL_RESPONSE : 'application/json' },
    })
  })
  const handlers = schema.getSubscriptionType()
    ? [new SchemaSocketHandler(url, executor), overHttp]
    : [overHttp]
  for (const { info } of handlers) setCallFrame(info, fromSchema)
  return withCheck(handlers, schema)
}
