import type { MaybePromise } from '../../core/base/types.ts'
import type { AnyHandler } from '../../core/handlers/any-handler.ts'
import type { HandlerList } from '../../core/handlers/handler-list.ts'
import type { RequestHandlerOptions } from '../../core/handlers/handler-options.ts'
import type { HttpHandler } from '../../core/handlers/http-handler.ts'
import type { OpenApiProblem } from './document/document.ts'

export interface OpenApiOptions {
  /** In place of the document's servers, path and all. It may hold wildcards, as a path may. */
  baseUrl?: string
  /** Another seed gives other data. */
  seed?: string | number
  /** Whether requests and mocks are held to the document. They are, unless this is `false`. */
  validate?: boolean
  /**
   * Answers 401 to a request that lacks a credential which its operation requires. Any value will do.
   * @default false
   * @example fromOpenApi('openapi.yaml', { security: true })
   */
  security?: boolean
  /**
   * Answers a request that breaks the contract with the document's own 400 or 422 body, if it has one.
   * @default false
   * @example fromOpenApi('openapi.yaml', { documentedErrors: true })
   */
  documentedErrors?: boolean
  /** Makes collections remember what is created, changed and deleted. */
  stateful?: boolean | StatefulOptions
  /** Supplies a body. It is validated, and kept for the same request. `undefined` keeps `sample`. */
  generate?: (context: GenerateContext) => unknown
  /** The URLs and folders that `$ref`s may lead into, beyond the project and the document's own. */
  allowRefs?: readonly string[]
}

export interface StatefulOptions {
  /** The items that collections start with, by path: `{ '/pets': [{ name: 'Rex' }] }`. */
  data?: Readonly<Record<string, readonly object[]>>
  /** Keeps the items in `localStorage`, where there is a page. A string names the entry. */
  persist?: boolean | string
}

export interface GenerateContext {
  operationId: string
  status: number
  mediaType: string
  /** JSON Schema 2020-12, with all that it refers to in its own `$defs`. */
  readonly schema: Record<string, unknown>
  request: Request
  params: Record<string, string>
  /** A 32-bit integer that is the same for the same `seed` and request. */
  seed: number
  /** What would be sent without the hook. */
  sample: unknown
}

/** The types of one operation. */
export interface OperationTypes {
  /** Path parameters, by the document's names. */
  params: object
  requestBody: unknown
  /** The body for each status: `undefined` where there is none. */
  responses: { [status: number]: unknown }
  /** The status that a request gets unless it asks for another. */
  defaultStatus: number
  /** The names of the examples of its responses. */
  examples: string
}

/** What is known of a document that has no generated types. */
export type UntypedOperations = Record<string, OperationTypes & { params: Record<string, string> }>

type StatusOf<Operation extends OperationTypes> = keyof Operation['responses'] & number

interface ReplyParts<Operation extends OperationTypes, Status extends number> {
  /** Without it, the body is an example or is generated. */
  body?: Operation['responses'][Status]
  example?: Operation['examples']
  headers?: HeadersInit
}

export type OperationReply<Operation extends OperationTypes = OperationTypes> =
  | {
      [Status in StatusOf<Operation>]: { status: Status } & ReplyParts<Operation, Status>
    }[StatusOf<Operation>]
  | ({ status?: undefined } & ReplyParts<Operation, Operation['defaultStatus']>)

interface TypedRequest<Body> extends Request {
  json(): Promise<Body>
}

/** Returning nothing lets the next handler try. */
export type OperationResolver<Operation extends OperationTypes = UntypedOperations[string]> =
  (info: {
    request: TypedRequest<Operation['requestBody']>
    requestId: string
    params: Operation['params']
    /**
     * The query by the document's names, with numbers, booleans and repeated fields read as such.
     * @example api.mock('listPets', ({ query }) => ({ body: pets.slice(0, query.limit) }))
     */
    query: Operation extends { query: infer Query } ? Query : Record<string, unknown>
    cookies: Record<string, string>
  }) => MaybePromise<OperationReply<Operation> | Response | undefined | void>

/** Conditional, so that the operation is known before the return is typed, and its 200 stays 200. */
type ResolverOf<Operation> = Operation extends OperationTypes ? OperationResolver<Operation> : never

export interface OperationMockOptions extends RequestHandlerOptions {
  /** In place of the option of `fromOpenApi()`, for this handler. */
  validate?: boolean
}

/** Objects are merged at any depth, and arrays are replaced. */
type Overrides<Data> = Data extends readonly unknown[]
  ? Data
  : Data extends object
    ? { [Key in keyof Data]?: Overrides<Data[Key]> }
    : Data

/** What `fromOpenApi()` gives. Its functions work when they are taken off the object. */
export interface OpenApiMocks<
  Operations extends { [Id in keyof Operations]: OperationTypes } = UntypedOperations,
> {
  /** One for each operation, the most specific path first. */
  readonly handlers: HttpHandler[]
  /** What could not be used, such as a broken `$ref` or example. The rest works without it. */
  readonly problems: readonly OpenApiProblem[]

  /** One handler. An operation is named by its `operationId`, or as in `'GET /pets/{id}'`. */
  mock<Id extends keyof Operations & string>(
    operationId: Id,
    reply?:
      | StatusOf<Operations[Id]>
      | Operations[Id]['examples']
      | OperationReply<Operations[Id]>
      | ResolverOf<Operations[Id]>,
    options?: OperationMockOptions,
  ): HttpHandler

  /** The data of a response, with no request. */
  example<
    Id extends keyof Operations & string,
    Status extends StatusOf<Operations[Id]> | Operations[Id]['defaultStatus'] =
      Operations[Id]['defaultStatus'],
  >(
    operationId: Id,
    overrides?: Overrides<Operations[Id]['responses'][Status]>,
    options?: {
      /** Which of the documented responses to give. */
      status?: Status
      /** The name of one of that response's examples. */
      example?: Operations[Id]['examples']
    },
  ): Operations[Id]['responses'][Status]

  /** Copies of hand-written handlers, whose requests and responses are held to the document. */
  check<Handler extends AnyHandler>(...handlers: Array<Handler | readonly Handler[]>): Handler[]
  check(...handlers: HandlerList[]): AnyHandler[]
}
