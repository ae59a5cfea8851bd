import type { OperationDefinitionNode } from '@0no-co/graphql.web'
import { messageOf } from '../../core/base/errors.ts'
import { isRecord } from '../../core/base/json.ts'
import { parseDocument } from './parse.ts'
import type { DocumentNode, GraphQLVariables, OperationType } from './types.ts'

/** What a client asks a GraphQL server to do. */
export interface Operation {
  readonly kind: 'operation'
  /** Unknown for a persisted query that is posted. */
  readonly type: OperationType | undefined
  /** Empty if it has none. */
  readonly name: string
  /** Empty for a persisted query. */
  readonly query: string
  readonly variables: GraphQLVariables
}

/** What a GraphQL server would reject without running anything. */
export interface Malformed {
  readonly kind: 'malformed'
  readonly message: string
  /** False if it could as well be meant for another API, as `{ "query": "red shoes" }` could. */
  readonly isSurelyGraphQL: boolean
}

/** Where clients put the id of a persisted query, if not in `extensions`. */
const DOCUMENT_ID_FIELDS = ['documentId', 'doc_id', 'id']

/** Reads `{ query, operationName, variables }`. Gives undefined for what is not GraphQL. */
export function toOperation(
  params: unknown,
  typeIfPersisted?: OperationType,
): Operation | Malformed | undefined {
  if (!isRecord(params)) return undefined
  const { query } = params
  const name = typeof params.operationName === 'string' ? params.operationName : ''
  const variables = (params.variables || {}) as GraphQLVariables
  if (!query) {
    if (!isPersisted(params)) return undefined
    return { kind: 'operation', type: typeIfPersisted, name, query: '', variables }
  }
  if (typeof query !== 'string') return undefined

  let definitions: OperationDefinitionNode[]
  try {
    definitions = operationsIn(query)
  } catch (error) {
    return malformed(messageOf(error), opensAsDocument(query))
  }
  if (definitions.length === 0) return malformed('The document has no operation.')
  const chosen =
    name && definitions.length > 1
      ? definitions.find((definition) => definition.name?.value === name)
      : definitions[0]
  if (!chosen) return malformed(`The document has no operation named ${JSON.stringify(name)}.`)
  const type = chosen.operation as OperationType
  return { kind: 'operation', type, name: chosen.name?.value ?? '', query, variables }
}

/** Throws on a syntax error. */
export function operationsIn(document: string | DocumentNode): OperationDefinitionNode[] {
  const { definitions } = typeof document === 'string' ? parseDocument(document) : document
  return (definitions as OperationDefinitionNode[]).filter(
    ({ kind }) => kind === 'OperationDefinition',
  )
}

export function malformed(message: string, isSurelyGraphQL: boolean = true): Malformed {
  return { kind: 'malformed', message, isSurelyGraphQL }
}

/** For messages: `query GetUser`. */
export function labelOf({ type, name, query }: Operation): string {
  const noun = query ? type : 'persisted operation'
  return name ? `${noun} ${name}` : `anonymous ${noun}`
}

function isPersisted(params: Record<string, unknown>): boolean {
  if (isRecord(params.extensions) && params.extensions.persistedQuery) return true
  return Boolean(params.operationName) && DOCUMENT_ID_FIELDS.some((field) => params[field])
}

/** A keyword with a selection or variables after it, or a selection that starts as no JSON does. */
function opensAsDocument(text: string): boolean {
  const code = text.replace(/#.*/g, '').trimStart()
  return /^(query|mutation|subscription|fragment \w+ on)\b([^{]*\{|\s*(\w+\s*)?(\(\s*\$|@))|^\{\s*\w+\s*[({]/.test(
    code,
  )
}
