import { HttpHandler, type HttpHandlerMethod } from '../../core/handlers/http-handler.ts'
import { splitUrl } from '../../core/http/url.ts'
import { andBelow, underBase } from '../../core/routing/base-path.ts'
import type { Path, PathParams } from '../../core/routing/path-params.ts'
import { compilePath } from '../../core/routing/path-pattern.ts'
import { Mount } from './mount.ts'
import { ScopeHandler, type Locate, type Resolver } from './scope-handler.ts'
import { takesErrors, Walk, type Layer } from './walk.ts'

interface Entry extends Layer {
  /** The router that declared it, and those that it is a scope of. */
  readonly owners: readonly object[]
  readonly pattern: string
  readonly handler: HttpHandler
}

/** The layers of a router and all its scopes, in the order of declaration. */
export class Stack {
  readonly #entries: Entry[] = []
  readonly #walks = new WeakMap<Request, Walk>()

  addRoute(
    owners: readonly object[],
    method: HttpHandlerMethod,
    base: string,
    path: Path,
    callbacks: Layer['callbacks'],
  ): HttpHandler {
    const layer = { kind: 'route', mount: new Mount(base), callbacks, owners } as const
    if (typeof path === 'string') {
      const pattern = underBase(base, path)
      const locate = locator(pattern)
      return this.#add(layer, pattern, locate, (run) => new HttpHandler(method, pattern, run))
    }
    const pattern = andBelow(base)
    const locate = narrowed(locator(pattern), layer.mount, path)
    return this.#add(
      layer,
      pattern,
      locate,
      (run) => new ScopeHandler(method, pattern, run, locate),
    )
  }

  addMiddleware(
    owners: readonly object[],
    base: string,
    callbacks: Layer['callbacks'],
  ): HttpHandler {
    const layer = { kind: 'middleware', mount: new Mount(base), callbacks, owners } as const
    const locate = locator(andBelow(base))
    return this.#add(
      layer,
      base,
      locate,
      (run) => new ScopeHandler(/.+/, andBelow(base), run, locate),
    )
  }

  /** Middleware runs as part of the routes after it. With none, as a final 404, it stands alone. */
  handlersOf(router: object): HttpHandler[] {
    const standsAlone = ({ pattern, callbacks }: Entry, position: number): boolean =>
      !callbacks.every(takesErrors) &&
      !this.#entries
        .slice(position)
        .some((later) => later.kind === 'route' && `${later.pattern}/`.startsWith(`${pattern}/`))
    return this.#entries
      .filter((entry, position) => entry.kind === 'route' || standsAlone(entry, position))
      .filter(({ owners }) => owners.includes(router))
      .map(({ handler }) => handler)
  }

  #add(
    layer: Omit<Entry, 'pattern' | 'handler'>,
    pattern: string,
    locate: Locate,
    createHandler: (resolver: Resolver) => HttpHandler,
  ): HttpHandler {
    const handler = createHandler((info) => {
      let walk = this.#walks.get(info.request)
      if (walk?.requestId !== info.requestId) this.#walks.set(info.request, (walk = new Walk(info)))
      return walk.advance(this.#entries, { layer: entry, ...locate(info.request, info.params)! })
    })
    const entry: Entry = { ...layer, pattern, handler }
    this.#entries.push(entry)
    return handler
  }
}

function locator(pattern: string): Locate {
  const mount = new Mount(pattern)
  return ({ url }, params) => ({ path: mount.tailOf(splitUrl(url).pathname, params), params })
}

/** As in Express, a RegExp is tested on the part of the path below its scope. */
function narrowed(locate: Locate, scope: Mount, regExp: RegExp): Locate {
  const pattern = compilePath(regExp)
  return (request, wide) => {
    const { path } = locate(request, wide)!
    const own = pattern.match(splitUrl(scope.split(path)?.rest || '/'))
    const named = Object.entries(wide).filter(([name]) => !/^\d+$/.test(name))
    return own && { path, params: { ...Object.fromEntries(named), ...own } as PathParams }
  }
}
