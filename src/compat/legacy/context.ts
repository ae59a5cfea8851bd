import { web } from '../../core/base/platform.ts'
import type { Any } from '../../core/base/types.ts'
import { bypass } from '../../core/http/bypass.ts'
import { data, errors, extensions, field, type GraphQLPayload } from './graphql-transformers.ts'
import type { MockedRequest } from './mocked-request.ts'
import { toStandardRequest } from './request-bridge.ts'
import { body, cookie, delay, json, set, status, text, xml } from './transformers.ts'

/** Makes a real request, which no handler sees. */
async function fetch(input: string | MockedRequest, init?: RequestInit): Promise<Response> {
  const target = typeof input === 'string' || !('url' in input) ? input : toStandardRequest(input)
  return web.fetch(bypass(await target, init))
}

export type DefaultContext = {
  status: typeof status
  set: typeof set
  delay: typeof delay
  fetch: typeof fetch
}

export type RestContext = DefaultContext & {
  cookie: typeof cookie
  body: typeof body
  text: typeof text
  json: typeof json
  xml: typeof xml
}

export type GraphQLContext<Query extends Record<string, unknown>> = DefaultContext & {
  data: GraphQLPayload<Query>
  extensions: GraphQLPayload<Query>
  errors: typeof errors
  cookie: typeof cookie
  field: typeof field
}

/** The helpers that every resolver of msw 1 gets as `ctx`. */
export const defaultContext: DefaultContext = { status, set, delay, fetch }

/** The `ctx` of a `rest` resolver. */
export const restContext: RestContext = { ...defaultContext, cookie, body, text, json, xml }

/** The `ctx` of a GraphQL resolver. */
export const graphqlContext: GraphQLContext<Any> = {
  ...defaultContext,
  data,
  extensions,
  errors,
  cookie,
  field,
}

/** The helpers, for transformers that are written outside a resolver. */
export const context: RestContext &
  Pick<GraphQLContext<Record<string, unknown>>, 'data' | 'errors' | 'extensions'> = {
  ...restContext,
  data,
  errors,
  extensions,
}
