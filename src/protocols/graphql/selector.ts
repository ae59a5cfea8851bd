import { describeValue, messageOf, StandinError } from '../../core/base/errors.ts'
import { isRecord } from '../../core/base/json.ts'
import { isPath } from '../../core/routing/path-pattern.ts'
import { operationsIn, type Operation } from './operation.ts'
import type { DocumentNode, GraphQLCustomPredicate, GraphQLOperationType } from './types.ts'

export interface GraphQLHandlerInfo {
  header: string
  operationType: GraphQLOperationType
  /** A document is reduced to the name of its operation. */
  operationName: string | RegExp | GraphQLCustomPredicate
}

/** Checks what a handler was declared with, and describes it. */
export function createInfo(
  operationType: GraphQLOperationType,
  predicate: unknown,
  endpoint: unknown,
  resolver: unknown,
): GraphQLHandlerInfo {
  checkEndpoint(endpoint)
  const operationName = selectorOf(operationType, predicate)
  const name = typeof operationName === 'function' ? '[custom predicate]' : operationName
  const subject = operationType === 'all' ? 'all' : `${operationType} ${name}`
  const header = `${subject} (origin: ${endpoint})`
  if (typeof resolver !== 'function') {
    throw invalidHandler(
      `The handler ${header} needs a function as its resolver, but got ${describeValue(resolver)}.`,
    )
  }
  return { header, operationType, operationName }
}

export function checkEndpoint(endpoint: unknown): void {
  if (isPath(endpoint)) return
  const hint = isRecord(endpoint) && 'href' in endpoint ? ' Pass its href.' : ''
  throw new StandinError(
    'ERR_STANDIN_INVALID_PATH',
    `graphql.link() takes a URL as a string or a RegExp, but got ${describeValue(endpoint)}.${hint}`,
  )
}

/** Whether the type and the name fit. A predicate function has yet to be asked. */
export function selects(
  { operationType, operationName }: GraphQLHandlerInfo,
  { type, name }: Pick<Operation, 'type' | 'name'>,
): boolean {
  if (operationType !== 'all' && (!name || (type && type !== operationType))) return false
  if (typeof operationName === 'function') return true
  return typeof operationName === 'string'
    ? operationName === name
    : name.search(operationName) !== -1
}

function selectorOf(
  type: GraphQLOperationType,
  predicate: unknown,
): GraphQLHandlerInfo['operationName'] {
  if (typeof predicate === 'function') return predicate as GraphQLCustomPredicate
  if (isRecord(predicate) && predicate.kind === 'Document') {
    return nameIn(predicate as unknown as DocumentNode, type)
  }
  // Generated documents may be instances of a subclass of String.
  const isText = Object.prototype.toString.call(predicate) === '[object String]'
  if (isText && String(predicate).includes('{')) return nameIn(String(predicate), type)
  if (isText) return String(predicate)
  if (isPath(predicate)) return predicate
  throw invalidHandler(
    `graphql.${type}() takes an operation's name, a RegExp, a document or a function first, but got ${describeValue(predicate)}.`,
  )
}

function nameIn(document: string | DocumentNode, type: GraphQLOperationType): string {
  const refuse = (problem: string): StandinError =>
    invalidHandler(`The document given to graphql.${type}() ${problem}`)
  let operations: ReturnType<typeof operationsIn>
  try {
    operations = operationsIn(document)
  } catch (error) {
    throw refuse(`cannot be parsed. ${messageOf(error)}`)
  }
  const [first] = operations
  if (!first) throw refuse('has no operation. Pass the document that uses its fragments.')
  const chosen = type === 'all' ? first : operations.find(({ operation }) => operation === type)
  if (!chosen) throw refuse(`holds a ${first.operation}. Use ${first.operation}() for it.`)
  if (!chosen.name) throw refuse(`holds an anonymous ${type}. Name it, or use operation().`)
  return chosen.name.value
}

export function invalidHandler(message: string): StandinError {
  return new StandinError('ERR_STANDIN_INVALID_HANDLER', message)
}
