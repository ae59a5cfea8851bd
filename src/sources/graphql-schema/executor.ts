import {
  execute,
  getOperationAST,
  GraphQLError,
  parse,
  validate,
  type ExecutionArgs,
  type ExecutionResult,
  type GraphQLFieldResolver,
  type GraphQLSchema,
} from 'graphql'
import { isRecord } from '../../core/base/json.ts'
import { schemaWithoutIncrements, withoutIncrements } from './increments.ts'
import { Budget, checkIntrospection, MAX_OPERATION_TOKENS } from './limits.ts'
import type { SchemaContext } from './resolvers.ts'
import type { Sample, Sampler } from './sampler.ts'

export interface ClientOperation extends SchemaContext {
  readonly query: string
  readonly operationName: string
  readonly variables: unknown
}

/** What becomes of an operation: a result, or a result for each event of a resolver's stream. */
export type Outcome =
  | { readonly result: ExecutionResult; readonly isSubscribed: boolean }
  | { readonly events: AsyncIterator<unknown>; resultOf(event: unknown): Promise<ExecutionResult> }

type FieldResolver = GraphQLFieldResolver<Sample, SchemaContext>
type Prepared = ExecutionArgs & { readonly rootValue: Sample; readonly isSubscription: boolean }

/** Runs operations against a schema whose every field is resolved by a `Sampler`. */
export class Executor {
  readonly #declared: GraphQLSchema
  readonly #schema: GraphQLSchema
  readonly #sampler: Sampler

  constructor(schema: GraphQLSchema, sampler: Sampler) {
    this.#declared = schema
    this.#schema = schemaWithoutIncrements(schema)
    this.#sampler = sampler
  }

  /** For HTTP, which has room for one result: of a subscription, the first. */
  async execute(operation: ClientOperation): Promise<ExecutionResult> {
    const outcome = await this.start(operation)
    if ('result' in outcome) return outcome.result
    const { value } = await outcome.events.next()
    void outcome.events.return?.()
    return outcome.resultOf(value)
  }

  async start(operation: ClientOperation): Promise<Outcome> {
    const prepared = this.#prepare(operation)
    if ('errors' in prepared) return { result: prepared, isSubscribed: false }
    const { rootValue: root, isSubscription } = prepared

    let events: AsyncIterator<unknown> | undefined
    const askForEvents: FieldResolver = async (...args) => {
      const given = await this.#sampler.ask(...args)
      if (!isAsyncIterable(given)) return given
      events = given[Symbol.asyncIterator]()
      return null
    }
    const result = await this.#run(prepared, root, isSubscription ? askForEvents : undefined)
    if (!events) return { result, isSubscribed: isSubscription && 'data' in result }

    let count = 0
    const resultOf = (event: unknown): Promise<ExecutionResult> => {
      const rootOfEvent = { ...root, random: root.random.branch(count++), budget: new Budget() }
      return this.#run(prepared, rootOfEvent, () => event)
    }
    return { events, resultOf }
  }

  /** `askRoot` takes the place of the user's resolver for the root field. */
  async #run(prepared: Prepared, root: Sample, askRoot?: FieldResolver): Promise<ExecutionResult> {
    const fieldResolver: FieldResolver = (owner, args, context, info) => {
      const given =
        askRoot && owner === root
          ? askRoot(owner, args, context, info)
          : this.#sampler.ask(owner, args, context, info)
      const field = owner.type.getFields()[info.fieldName]!
      return this.#sampler.complete(owner, field, args, given, info)
    }
    const typeResolver = ({ type }: Sample): string => type.name
    const result = await execute({ ...prepared, rootValue: root, fieldResolver, typeResolver })
    return root.budget.refusal ? { data: null, errors: [root.budget.refusal] } : result
  }

  #prepare(operation: ClientOperation): Prepared | { errors: readonly GraphQLError[] } {
    const { query, variables: variableValues, request, cookies } = operation
    const operationName = operation.operationName || undefined
    try {
      // On hearing this, a client sends the operation's text.
      if (!query) throw refusal('PersistedQueryNotFound', 'PERSISTED_QUERY_NOT_FOUND')
      if (!isRecord(variableValues)) throw refusal('The variables must be an object.')
      const document = parse(query, { maxTokens: MAX_OPERATION_TOKENS })
      const errors = validate(this.#declared, document)
      if (errors.length > 0) return { errors }
      checkIntrospection(document)

      const kind = getOperationAST(document, operationName)?.operation
      const rootType = kind && this.#schema.getRootType(kind)
      if (!rootType) throw refusal(`The schema has no ${kind} type.`)
      return {
        schema: this.#schema,
        document: this.#schema === this.#declared ? document : withoutIncrements(document),
        operationName,
        variableValues,
        contextValue: { request, cookies },
        rootValue: this.#sampler.root(rootType, new Budget()),
        isSubscription: kind === 'subscription',
      }
    } catch (error) {
      if (error instanceof RangeError)
        return { errors: [refusal('The operation nests too deeply.')] }
      if (error instanceof GraphQLError) return { errors: [error] }
      throw error
    }
  }
}

function refusal(message: string, code?: string): GraphQLError {
  return new GraphQLError(message, code ? { extensions: { code } } : undefined)
}

function isAsyncIterable(value: unknown): value is AsyncIterable<unknown> {
  return isRecord(value) && Symbol.asyncIterator in value
}
