import {
  getOperationAST,
  getVariableValues,
  GraphQLError,
  parse,
  validate,
  type GraphQLSchema,
} from 'graphql'
import { isRecord, tryParse } from '../../core/base/json.ts'
import { logError } from '../../core/base/log.ts'
import { currentExchange } from '../../core/exchange/current-exchange.ts'
import type { AnyHandler } from '../../core/handlers/any-handler.ts'
import type { GroupMiddleware } from '../../core/handlers/groups/around.ts'
import { group } from '../../core/handlers/groups/group.ts'
import { toHandlers, type HandlerList } from '../../core/handlers/handler-list.ts'
import { exchangeOf } from '../../core/handlers/resolver-info.ts'
import { HttpResponse } from '../../core/http/http-response.ts'
import { isPassthroughResponse } from '../../core/http/passthrough.ts'
import { failVerification } from '../../core/scope/visit.ts'
import { MAX_OPERATION_TOKENS } from './limits.ts'
import { resultFaults, type CheckedOperation } from './result-check.ts'

/** The handlers that `fromSchema()` gives. */
export type SchemaHandlers = AnyHandler[] & {
  /**
   * Gives copies of hand-written GraphQL handlers that are held to the schema. An operation or an
   * answer that the schema does not allow is printed, and fails `verify()`.
   *
   * @example
   * const schema = fromSchema('schema.graphql')
   * const server = setupServer(...schema.check(getUser, listOrders), ...schema)
   */
  check(...handlers: HandlerList[]): AnyHandler[]
}

const MOST_SHOWN = 10

/** `check` is not enumerable, so that the list still equals a plain array. */
export function withCheck(handlers: AnyHandler[], schema: GraphQLSchema): SchemaHandlers {
  const check = (...lists: HandlerList[]): AnyHandler[] =>
    group({ around: holdTo(schema) }, toHandlers('check', lists))
  return Object.defineProperty(handlers, 'check', { value: check }) as SchemaHandlers
}

function holdTo(schema: GraphQLSchema): GroupMiddleware {
  return async (info, next) => {
    const { query, operationName, variables } = info as typeof info & { query?: string }
    // A handler of another kind has no query, and nor has a persisted one.
    if (!query) return next()
    const exchange = exchangeOf(info) ?? currentExchange()
    const subject = operationName || 'an anonymous operation'
    const fail = (heading: string, faults: readonly string[]): void => {
      const more = faults.length > MOST_SHOWN ? [`And ${faults.length - MOST_SHOWN} more.`] : []
      const message = [heading, ...faults.slice(0, MOST_SHOWN), ...more].join('\n  ')
      logError(message)
      failVerification(exchange, { message })
    }

    const operation = prepare(schema, query, operationName, variables)
    if ('errors' in operation) {
      fail(
        `The schema does not allow ${subject}, so it got errors:`,
        operation.errors.map(describeError),
      )
      return HttpResponse.json({ errors: operation.errors })
    }
    const response = await next()
    if (!response || !isResult(response)) return response
    const faults = resultFaults(operation, tryParse(await response.clone().text()))
    if (faults.length > 0) fail(`The mock's answer to ${subject} breaks the schema:`, faults)
    return response
  }
}

function prepare(
  schema: GraphQLSchema,
  query: string,
  name: string | undefined,
  given: unknown,
): CheckedOperation | { errors: readonly GraphQLError[] } {
  try {
    const document = parse(query, { maxTokens: MAX_OPERATION_TOKENS })
    const errors = validate(schema, document)
    if (errors.length > 0) return { errors }
    const definition = getOperationAST(document) ?? getOperationAST(document, name)
    const root = definition && schema.getRootType(definition.operation)
    if (!root) throw new GraphQLError('The schema has no root type for this operation.')
    const variables = isRecord(given) ? given : {}
    const coerced = getVariableValues(schema, definition.variableDefinitions ?? [], variables)
    return coerced.errors
      ? { errors: coerced.errors }
      : { schema, document, definition, root, variables }
  } catch (error) {
    if (error instanceof GraphQLError) return { errors: [error] }
    throw error
  }
}

/** The message about a variable quotes its value, which may be a password. */
function describeError({ message, nodes }: GraphQLError): string {
  const [node] = nodes ?? []
  if (node?.kind !== 'VariableDefinition' || !/invalid value/.test(message)) return message
  return `The variable "$${node.variable.name.value}" does not fit its type.`
}

/** An outage or a stream of parts is no single result, and a schema says nothing about it. */
function isResult(response: Response): boolean {
  const isStream = /^(multipart\/|text\/event-stream)/i.test(
    response.headers.get('content-type') ?? '',
  )
  return response.ok && !isStream && !isPassthroughResponse(response)
}
