import { describeValue } from '../../core/base/errors.ts'
import { invalidOption, nearestName } from '../../core/base/option-check.ts'
import { setCallFrame } from '../../core/handlers/call-frame.ts'
import type { HandlerList } from '../../core/handlers/handler-list.ts'
import type { HttpHandler } from '../../core/handlers/http-handler.ts'
import { toBase } from '../../core/routing/base-path.ts'
import { Bodies } from './answers/bodies.ts'
import { Call, enclosingExchange } from './answers/call.ts'
import { Gate } from './answers/gate.ts'
import { GenerateHook } from './answers/hook.ts'
import { Responder } from './answers/responder.ts'
import { checkedHandlers } from './checked-handlers.ts'
import type { OpenApiDocument } from './document/document.ts'
import { loadDocument, type OpenApiSource } from './document/load.ts'
import { readOperations } from './document/operations.ts'
import { exampleOf } from './example.ts'
import { lazy } from './lazy.ts'
import type { Operation } from './operation.ts'
import { checkMockOptions, checkOpenApiOptions } from './options.ts'
import { announce, exampleProblems } from './problems.ts'
import { toAnswer } from './replies.ts'
import { operationHandler } from './routing/operation-handler.ts'
import { routesFor } from './routing/routes.ts'
import { createState, initialDataOf } from './state/state.ts'
import type {
  OpenApiMocks,
  OpenApiOptions,
  OperationMockOptions,
  OperationTypes,
  UntypedOperations,
} from './types.ts'
import { World } from './world/world.ts'

/**
 * Makes mocks of a Swagger 2.0 or OpenAPI 3 document.
 * @example
 * const api = await fromOpenApi('openapi.yaml')
 * server.use(...api.handlers)
 */
export async function fromOpenApi<
  Operations extends { [Id in keyof Operations]: OperationTypes } = UntypedOperations,
>(source: OpenApiSource, options?: OpenApiOptions): Promise<OpenApiMocks<Operations>> {
  checkOpenApiOptions(options)
  const { document } = await loadDocument(source, options?.allowRefs)
  return createMocks(document, options ?? {}) as unknown as OpenApiMocks<Operations>
}

function createMocks(document: OpenApiDocument, options: OpenApiOptions): OpenApiMocks {
  const { seed = 0, validate = true, stateful = false, generate } = options
  const { security = false, documentedErrors = false } = options
  const baseUrl =
    options.baseUrl === undefined ? undefined : toBase('fromOpenApi()', options.baseUrl)
  const read = readOperations(document)
  const { routes, unroutable } = routesFor(
    document,
    [...read.operations, ...read.placeholders],
    baseUrl,
  )
  const placeholders = new Set(read.placeholders)
  const operations = routes.operations.filter((it) => !placeholders.has(it))
  const unusable = [...read.problems, ...unroutable]
  announce(unusable, operations.length, document.name)
  const problems = lazy(() => [...unusable, ...exampleProblems(document, operations)])

  const stored = stateful === true ? {} : stateful || undefined
  const bodies = new Bodies(document, seed)
  const world = new World(operations, { bodies, data: stored && initialDataOf(stored) })
  const state = stored && createState(document, world, stored)
  const hook = generate && new GenerateHook(generate)
  const responder = new Responder({ world, hook, state })
  const gate = new Gate(responder, { security, documentedErrors })

  function declare(
    operation: Operation,
    reply?: unknown,
    given?: OperationMockOptions,
  ): HttpHandler {
    const { validate: validates = validate, ...handlerOptions } = given ?? {}
    const answer = toAnswer(operation, reply, responder, validates)
    return operationHandler({
      routes,
      operation,
      options: { name: operation.id, ...handlerOptions },
      forget: state?.forget,
      resolver: (info) =>
        Call.run(
          {
            operation,
            request: info.request,
            params: info.params,
            exchange: enclosingExchange(info),
          },
          async (call) => (await gate.refusalOf(call, validates)) ?? answer(call, info),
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
    get problems() {
      return problems()
    },
    mock,
    example: (id, overrides, choice) =>
      exampleOf(operationNamed('example', id, routes.operations), overrides, choice, {
        world,
        validates: validate,
      }) as never,
    check: (...lists: HandlerList[]) => checkedHandlers(routes, gate, document.name, lists),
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
