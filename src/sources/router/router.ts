import { describeValue, StandinError } from '../../core/base/errors.ts'
import { setCallFrame } from '../../core/handlers/call-frame.ts'
import type { HttpHandler } from '../../core/handlers/http-handler.ts'
import { isResponse, sourceOf } from '../../core/http/response-source.ts'
import { hasOrigin, toBase, underBase } from '../../core/routing/base-path.ts'
import { isPath } from '../../core/routing/path-pattern.ts'
import { invalidPath } from '../../core/routing/path-syntax.ts'
import { Stack } from './stack.ts'
import type { Router, RouterCallback, RouterRoute, Verb } from './types.ts'

type Declare<Result> = (...args: unknown[]) => Result

const VERBS: readonly Verb[] = ['all', 'get', 'post', 'put', 'patch', 'delete', 'head', 'options']

/** Declares handlers in the style of Express. Give `router.handlers` to a server or worker. */
export function createRouter(baseUrl: string = ''): Router {
  return routerOf(new Stack(), toBase('createRouter()', baseUrl), [])
}

function routerOf(stack: Stack, base: string, parents: readonly Router[]): Router {
  function below(caller: string, path: unknown): string {
    const relative = typeof path === 'string' && !/^[/*]|:\/\//.test(path) ? `/${path}` : path
    return underBase(base, checkUnder(base, toBase(caller, relative)))
  }

  function addRoute(verb: Verb, path: unknown, answer: unknown[], caller: Declare<unknown>): void {
    if (!isPath(path)) {
      throw new StandinError(
        'ERR_STANDIN_INVALID_PATH',
        `A route's path must be a string or a RegExp, but got ${describeValue(path)}.`,
      )
    }
    if (typeof path === 'string') checkUnder(base, path)
    const method = verb === 'all' ? /.+/ : verb.toUpperCase()
    const callbacks = toCallbacks(`The route ${verb.toUpperCase()} ${path}`, answer)
    setCallFrame(stack.addRoute(owners, method, base, path, callbacks).info, caller)
  }

  function use(...args: unknown[]): Router {
    const path = typeof args[0] === 'string' ? args.shift() : ''
    const callbacks = args.flat()
    const stray = callbacks.findIndex((callback) => typeof callback !== 'function')
    if (callbacks.length === 0 || stray !== -1) {
      throw invalidCallback(
        `use() takes functions, after a path or none, but got ${describeValue(callbacks[stray])}. For a router under a path, call scope(path).`,
      )
    }
    const mount = below('use()', path === '*' ? '' : path)
    setCallFrame(stack.addMiddleware(owners, mount, callbacks as RouterCallback[]).info, use)
    return router
  }

  const router: Router = {
    ...forEachVerb(
      (verb) =>
        function declare(path, ...answer): Router {
          addRoute(verb, path, answer, declare)
          return router
        },
    ),
    baseUrl: base,
    get handlers(): HttpHandler[] {
      return stack.handlersOf(router)
    },
    route(path) {
      const route: Record<Verb, Declare<RouterRoute<never>>> = forEachVerb(
        (verb) =>
          function declare(...answer): RouterRoute<never> {
            addRoute(verb, path, answer, declare)
            return route
          },
      )
      return route as never
    },
    scope: (path) => routerOf(stack, below('scope()', path), owners),
    use,
  }
  const owners = [...parents, router]
  return router
}

function forEachVerb<Result>(make: (verb: Verb) => Declare<Result>): Record<Verb, Declare<Result>> {
  return Object.fromEntries(VERBS.map((verb) => [verb, make(verb)])) as Record<
    Verb,
    Declare<Result>
  >
}

function checkUnder(base: string, path: string): string {
  if (base === '' || !hasOrigin(path)) return path
  throw invalidPath(path, `it would leave ${base}. Make another router for that origin.`)
}

/** The last of them may be a body. */
function toCallbacks(route: string, answer: readonly unknown[]): RouterCallback[] {
  const last = answer[answer.length - 1]
  const isFunctions = Array.isArray(last) && last.some((item) => typeof item === 'function')
  const callbacks = [...answer.slice(0, -1).flat(), ...(isFunctions ? last : [toCallback(last)])]
  const stray = callbacks.findIndex((callback) => typeof callback !== 'function')
  if (stray === -1) return callbacks as RouterCallback[]
  throw invalidCallback(
    `${route} takes functions, of which the last may be a body, but got ${describeValue(callbacks[stray])}.`,
  )
}

function toCallback(body: unknown): unknown {
  if (typeof body === 'function' || body === undefined) return body
  const isReadOnce = isResponse(body) && sourceOf(body)?.body === undefined
  const send: RouterCallback = (_, res) => res.send(isReadOnce ? body.clone() : body)
  return send
}

function invalidCallback(message: string): StandinError {
  return new StandinError('ERR_STANDIN_INVALID_HANDLER', message)
}
