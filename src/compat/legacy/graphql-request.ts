import { tryParse } from '../../core/base/json.ts'
import { ORIGINAL } from '../../core/base/symbols.ts'
import { toOperation } from '../../protocols/graphql/operation.ts'
import { fromUrl } from '../../protocols/graphql/payload.ts'
import type {
  GraphQLJsonRequestBody,
  GraphQLRequestBody,
  GraphQLVariables,
  OperationType,
} from '../../protocols/graphql/types.ts'
import { placeFiles } from '../../protocols/graphql/uploads.ts'
import { initOf, MockedRequest } from './mocked-request.ts'

export type { GraphQLJsonRequestBody, GraphQLRequestBody, GraphQLVariables }

export type ParsedGraphQLRequest<Variables extends GraphQLVariables = GraphQLVariables> =
  | { operationType: OperationType; operationName?: string; variables?: Variables }
  | undefined

/** A GraphQL request, as msw 1's resolvers get it. */
export class GraphQLRequest<Variables extends GraphQLVariables> extends MockedRequest<
  GraphQLRequestBody<Variables>
> {
  readonly variables: Variables
  readonly operationName: string

  constructor(request: MockedRequest, variables: Variables, operationName: string) {
    super(request.url, initOf(request))
    this.variables = variables
    this.operationName = operationName
  }
}

/** Reads a request's operation once, however many handlers ask. */
export function parseGraphQLRequest(request: MockedRequest): ParsedGraphQLRequest {
  const original = request[ORIGINAL]
  if (!('operation' in original)) original.operation = readOperation(request)
  return original.operation as ParsedGraphQLRequest
}

function readOperation(request: MockedRequest): ParsedGraphQLRequest {
  const payload =
    request.method === 'GET' ? fromUrl(request[ORIGINAL].href) : toOperation(paramsOf(request))
  if (payload?.kind !== 'operation' || !payload.type) return undefined
  const { type, name, variables } = payload
  return { operationType: type, operationName: name || undefined, variables }
}

function paramsOf(request: MockedRequest): unknown {
  if (request.method !== 'POST') return undefined
  const { form } = request[ORIGINAL].content
  if (!form) return request.body
  const operations = tryParse(String((request.body as { operations?: string }).operations))
  return operations && !placeFiles(form, operations) ? operations : undefined
}
