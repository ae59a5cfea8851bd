import type { HttpHandler } from '../../core/handlers/http-handler.ts'
import type { ParamsOf, PathParams } from '../../core/routing/path-params.ts'
import type { RouterRequest } from './request.ts'
import type { RouterResponse } from './response.ts'

/** Goes on to the next callback. With an error it goes to the error middleware. */
export type NextFunction = (error?: unknown) => void

/** Answers through `res` or by returning a `Response`, or else calls `next`. */
export type RouterCallback<Params = PathParams> = (
  req: RouterRequest<Params>,
  res: RouterResponse,
  next: NextFunction,
) => unknown

/** Told from other middleware by its four parameters, as in Express. */
export type RouterErrorCallback = (
  error: unknown,
  req: RouterRequest,
  res: RouterResponse,
  next: NextFunction,
) => unknown

/** Whatever `res.send()` takes, bar a function. */
type FixedBody =
  | string
  | number
  | boolean
  | null
  | Record<string, unknown>
  | (object & { call?: never })

type Answer<Params> = [...RouterCallback<Params>[], RouterCallback<Params> | FixedBody]

/** A scope's base may hold parameters too, so other names are allowed. */
type RouteParams<Pattern> = Pattern extends string ? ParamsOf<Pattern> & PathParams : PathParams

export type Verb = 'all' | 'get' | 'post' | 'put' | 'patch' | 'delete' | 'head' | 'options'

/** The verbs of one path. Made by `router.route(path)`. */
export interface RouterRoute<Params = PathParams> extends Record<
  Verb,
  (...answer: Answer<Params>) => RouterRoute<Params>
> {}

type DeclareRoute = <Pattern extends string | RegExp>(
  path: Pattern,
  ...answer: Answer<RouteParams<Pattern>>
) => Router

export interface Router extends Record<Verb, DeclareRoute> {
  /** What the router's paths lie under. */
  readonly baseUrl: string
  /** The routes declared so far, here and in the scopes below, in the order of declaration. */
  readonly handlers: HttpHandler[]
  /** Gives the methods that declare handlers for one path. */
  route<Pattern extends string | RegExp>(path: Pattern): RouterRoute<RouteParams<Pattern>>
  /** A router for the paths under `path`. Its routes are this router's too. */
  scope(path: string): Router
  /** Adds middleware, which runs before the routes that are declared after it. */
  use(...middleware: RouterCallback[]): Router
  use(path: string, ...middleware: RouterCallback[]): Router
  use(...middleware: RouterErrorCallback[]): Router
  use(path: string, ...middleware: RouterErrorCallback[]): Router
}
