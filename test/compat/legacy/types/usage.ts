// Compiled against msw 1 and against standin/legacy.
import { GraphQLError, parse, type DocumentNode } from 'graphql'
import {
  compose,
  context,
  createResponseComposition,
  graphql,
  MockedRequest,
  RequestHandler,
  response,
  rest,
  RESTMethods,
  RestHandler,
  setupWorker,
  type DefaultBodyType,
  type GraphQLContext,
  type GraphQLHandler,
  type GraphQLRequest,
  type MockedResponse,
  type PathParams,
  type ResponseComposition,
  type ResponseResolver,
  type ResponseTransformer,
  type RestContext,
  type RestRequest,
  type SetupWorker,
  type SetupWorkerApi,
  type StartOptions,
} from 'library'
import { setupServer, type SetupServer, type SetupServerApi } from 'library/node'

interface User {
  name: string
}

interface UserParams {
  id: string
}

export const handlers = [
  rest.post<User, UserParams, User>('/users/:id', (req, res, ctx) => {
    req.body.name satisfies string
    req.params.id satisfies string
    // @ts-expect-error: not a parameter.
    void req.params.other
    return res(ctx.status(201), ctx.set({ a: ['1'] }), ctx.delay('real'), ctx.json(req.body))
  }),
  // @ts-expect-error: not the response's type.
  rest.get<never, PathParams, User>('/me', (_, res, ctx) => res(ctx.json({ name: 1 }))),
  rest.get('/files/:name', async (req, res, ctx) => {
    req.params.name satisfies string | readonly string[]
    req.body satisfies never
    req.headers.all() satisfies Record<string, string>
    const user = await req.json<User>()
    if (req.url.searchParams.has('real')) return req.passthrough()
    if (req.cookies.cut) return res.networkError('cut')
    const real: Response = await ctx.fetch(req)
    return res.once(ctx.cookie('id', user.name, { sameSite: 'lax' }), ctx.body(await real.text()))
  }),
  rest.all(/poll/, function* (_, res, ctx) {
    yield res(ctx.text('pending'))
    return res(ctx.xml('<done/>'))
  }),
  graphql.query<{ user: User }, UserParams>('User', (req, res, ctx) => {
    // @ts-expect-error: not the query's type.
    ctx.data({ other: 1 })
    // @ts-expect-error: reserved.
    ctx.field('data', 1)
    return res(ctx.data({ user: { name: req.variables.id } }), ctx.errors([new GraphQLError('a')]))
  }),
  graphql.link('/api').mutation(parse(''), (_, res, ctx) => res(ctx.errors([{ message: 'a' }]))),
  graphql.operation((req, res, ctx) => res(ctx.data({ query: req.body?.query }))),
]

type Typed<Result, Variables> = DocumentNode & { __apiType?: (variables: Variables) => Result }
declare const document: Typed<{ user: User }, UserParams>
graphql.query(document, (req, res, ctx) => {
  // @ts-expect-error: not a variable.
  void req.variables.other
  return res(ctx.data({ user: { name: req.variables.id } }))
})

const shared: ResponseResolver<RestRequest, RestContext> = (_, res, ctx) => res(ctx.json({}))
const generated: ResponseResolver<
  GraphQLRequest<UserParams>,
  GraphQLContext<{ user: User }>
> = () => {}
const annotated = (
  _: RestRequest<User>,
  res: ResponseComposition<DefaultBodyType>,
  ctx: RestContext,
) => res(ctx.status(204))
const restHandlers: RestHandler<MockedRequest<DefaultBodyType>>[] = [
  rest.put('/', shared),
  rest.put('/', annotated),
  new RestHandler(RESTMethods.GET, '/', shared),
]
const graphqlHandlers: GraphQLHandler[] = [graphql.query('User', generated)]

const tagged: ResponseTransformer = (res: MockedResponse) => (res.headers.set('a', 'b'), res)
const composed = compose(context.status(200), context.json({}))
void response(tagged, composed)
void createResponseComposition({ delay: 1 }, [tagged])(context.text(''))

class EveryRequest extends RequestHandler {
  predicate(request: MockedRequest): boolean {
    return request.method === this.info.header
  }
  log(): void {}
}

const all: RequestHandler[] = [...handlers, ...restHandlers, ...graphqlHandlers]
export const server: SetupServer = setupServer(
  ...all,
  new EveryRequest({ info: { header: '' }, resolver: shared }),
)
server.listen({ onUnhandledRequest: (req, print) => req.url.pathname === '/' && print.error() })
server.events.on(
  'response:mocked',
  ({ body, headers }, id) => void [body?.length, headers.all(), id.length],
)
server.events.on('unhandledException', (error, req) => void [error.message, req.id])
server.listHandlers().forEach((handler) => handler.markAsSkipped(handler.info.header === ''))
server.resetHandlers(...server.listHandlers())
server.printHandlers()
// @ts-expect-error: not a strategy.
server.listen({ onUnhandledRequest: 'loud' })

const options: StartOptions = { quiet: true, serviceWorker: { url: '/worker.js' } }
export const worker: SetupWorker = setupWorker(...handlers)
worker.events.on('response:bypass', (real) => void real.text())
void worker.start(options).then(worker.stop)
export type Classes = [SetupWorkerApi['start'], SetupServerApi['listen']]
