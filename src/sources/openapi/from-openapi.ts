import { describeValue } from '../../core/errors.ts'
import type { HandlerList } from '../../core/handlers/handler-list.ts'
import { setCallFrame } from '../../core/handlers/call-frame.ts'
import type { HttpHandler } from '../../core/handlers/http-handler.ts'
import { warn } from '../../core/log.ts'
import { invalidOption, nearestName } from '../../core/option-check.ts'
import { toBase } from '../../core/routing/base-path.ts'
import { Bodies } from './answers/bodies.ts'
import { Call, exchangeOf } from './answers/call.ts'
import { GenerateHook } from './answers/hook.ts'
import { Responder } from './answers/responder.ts'
import { checkedHandlers } from './checked-handlers.ts'
import type { OpenApiDocument, OpenApiProblem } from './document/document.ts'
import { loadDocument, type OpenApiSource } from './document/load.ts'
import { readOperations } from './document/operations.ts'
import { exampleOf } from './example.ts'
import type { Operation } from './operation.ts'
import { checkMockOptions, checkOpenApiOptions } from './options.ts'
import { toAnswer } from './replies.ts'
import { OperationHandler } from './routing/operation-handler.ts'
import { routesFor } from './routing/routes.ts'
import { createState } from './state/state.ts'
import type {
  OpenApiMocks,
  OpenApiOptions,
  OperationMockOptions,
  OperationTypes,
  UntypedOperations,
} from './types.ts'

const MAX_PROBLEMS_SHOWN = 10

/** Makes mocks of a Swagger 2.0 or OpenAPI 3 document. */
export async function fromOpenApi<
  Operations extends { [Id in keyof Operations]: OperationTypes } = UntypedOperations,
>(source: OpenApiSource, options?: OpenApiOptions): Promise<OpenApiMocks<Operations>> {
  checkOpenApiOptions(options)
  const { document } = await loadDocument(source, options?.allowRefs)
  return createMocks(document, options ?? {}) as unknown as OpenApiMocks<Operations>
}

function createMocks(document: OpenApiDocument, options: OpenApiOptions): OpenApiMocks {
  const { seed = 0, validate = true, stateful = false, generate } = options
  const baseUrl =
    options.baseUrl === undefined ? undefined : toBase('fromOpenApi()', options.baseUrl)
  const read = readOperations(document)
  const { routes, unroutable } = routesFor(document, read.operations, baseUrl)
  const problems = [...read.problems, ...unroutable]
  warnOf(problems, routes.operations.length, document.name)

  const bodies = new Bodies(document, seed)
  const state = stateful ? createState(document, routes.operations, bodies, stateful) : undefined
  const hook = generate && new GenerateHook(generate)
  const responder = new Responder({ bodies, hook, consultState: state?.consult })

  function declare(
    operation: Operation,
    reply?: unknown,
    given?: OperationMockOptions,
  ): HttpHandler {
    const { validate: validates = validate, ...handlerOptions } = given ?? {}
    const answer = toAnswer(operation, reply, responder, validates)
    return new OperationHandler({
      routes,
      operation,
      options: { name: operation.id, ...handlerOptions },
      forget: state?.forget,
      resolver: (info) =>
        Call.run(
          { operation, request: info.request, params: info.params, exchange: exchangeOf(info) },
          async (call) => (validates && call.refusal()) || answer(call, info),
        ),
    })
  }

  function mock(id: string, reply?: unknown, given?: OperationMockOptions): HttpHandler {
    checkMockOptions(given)
    const handler = declare(operationNamed('mock', id, routes.operations), reply, given)
    setCallFrame(handler.info, mock)
    return handler
  }

  const handlers = routes.operations.map((operation) => {
    const handler = declare(operation)
    Object.defineProperty(handler.info, 'callFrame', { value: document.placeOf(operation.pointer) })
    return handler
  })

  return {
    handlers,
    problems,
    mock,
    example: (id, overrides, choice) =>
      exampleOf(operationNamed('example', id, routes.operations), overrides, choice, {
        bodies,
        validates: validate,
      }) as never,
    check: (...lists: HandlerList[]) => checkedHandlers(routes, document.name, lists),
  }
}

function operationNamed(caller: string, id: string, operations: readonly Operation[]): Operation {
  const found = operations.find((it) => it.id === id) ?? operations.find((it) => it.route === id)
  if (found) return found
  const nearest = nearestName(
    String(id),
    operations.flatMap((it) => [it.id, it.route]),
  )
  const hint = nearest
    ? `Did you mean "${nearest}"?`
    : `Give its operationId, or its method and path, as in "${operations[0]?.route ?? 'GET /pets/{id}'}".`
  throw invalidOption(`${caller}() knows no operation ${describeValue(id)}. ${hint}`)
}

function warnOf(problems: readonly OpenApiProblem[], operationCount: number, name: string): void {
  if (problems.length === 0) {
    if (operationCount === 0) warn(`${name} has no operations under "paths", so nothing is mocked.`)
    return
  }
  const lines = problems.slice(0, MAX_PROBLEMS_SHOWN).map((it) => `${it.location}: ${it.message}`)
  if (problems.length > lines.length) lines.push(`All ${problems.length} are in "problems".`)
  warn(['Parts of the document cannot be used. The rest is mocked.', ...lines].join('\n  '))
}
