import type { Mock } from '../../core/dispatch/mock.ts'
import { answersRequests, type AnyHandler } from '../../core/handlers/any-handler.ts'
import { routeOf } from '../../core/handlers/route.ts'
import type { Path } from '../../core/routing/path-params.ts'
import { isPath } from '../../core/routing/path-pattern.ts'
import { handlersOf } from '../../core/scope/handler-set.ts'
import { HandlerStack } from '../../core/scope/handler-stack.ts'
import { canParseUrl } from '../../core/http/url.ts'
import {
  compileSocketPath,
  toHttpUrl,
  type SocketMatcher,
} from '../../protocols/websocket/socket-url.ts'

const ORIGIN = /^(?:(https?|wss?)\??:|\*:?)?\/\/([^/]+)/i
const OPEN_PORT = /(?<=\w):(\*|[a-z_]\w*)$/i
const OPEN_LABEL = /\*|(?<=^|[.-]):[a-z_]\w*/gi

interface Declaration {
  /** Undefined for a path that names none. */
  readonly origin: string | undefined
  readonly method: unknown
  readonly takesRequests: boolean
  /** A path that ends in a wildcard does not say that anything is at a URL. */
  readonly isCatchAll: boolean
  readonly match: SocketMatcher
}

const known = new WeakMap<HandlerStack, Origins>()

/** Those of a mock's present handlers. They are worked out again only when the handlers change. */
export function originsOf(mock: Mock): Origins {
  const { stack, layers } = handlersOf(mock.scope())
  const { base } = mock.settings
  const cached = known.get(stack)
  if (cached && cached.base === base) return cached
  // A handler that an override hides still counts, or switching it off would change a request's URL.
  const origins = new Origins([...new Set([...stack.list(), ...layers.stack.list()])], base)
  known.set(stack, origins)
  return origins
}

/**
 * A client asks `localhost` for what handlers expect at `https://api.test`. This finds the origin
 * that a request stands for, so that the handlers see it as they would have in the app.
 */
export class Origins {
  /** Those that the handlers name. */
  readonly named: readonly string[]
  /** What the mock's relative paths resolve against, if it has a `baseUrl`. */
  readonly base: string | undefined
  readonly #declarations: Declaration[]

  constructor(handlers: readonly AnyHandler[], base: string | undefined) {
    this.base = base
    this.#declarations = handlers.flatMap((handler) => declarationOf(handler) ?? [])
    const named = this.#declarations.flatMap(({ origin }) => origin ?? [])
    this.named = [...new Set(named.concat(base ? new URL(base).origin : []))]
  }

  includes(origin: string): boolean {
    return this.named.includes(origin)
  }

  /** The origins to try, in the order of their handlers, but with one that `Host` names first. */
  of(method: string, url: URL, isHandshake: boolean): [string, ...string[]] {
    const atPath = new Set<string>()
    const found = new Set<string>()
    for (const declaration of this.#declarations) {
      if (!declaration.takesRequests && !isHandshake) continue
      const origin = this.#match(declaration, url)
      if (!origin) continue
      atPath.add(origin)
      if (typeof declaration.method !== 'string' || declaration.method.toUpperCase() === method) {
        found.add(origin)
      }
    }
    // A path with no origin matches under any, so it needs no try of its own.
    if (found.size > 1 && !this.includes(url.origin)) found.delete(url.origin)
    // Where nothing matches, these make for the best explanation.
    const [likeliest = url.origin] = atPath.size > 0 ? atPath : this.named
    const isAsked = (origin: string): number => Number(new URL(origin).host === url.host)
    const [first = likeliest, ...others] = [...found].sort((a, b) => isAsked(b) - isAsked(a))
    return [first, ...others]
  }

  /** The methods that a path has handlers for, if none of them could take this one. */
  methodsInPlaceOf(method: string, url: URL): string[] {
    const atPath = this.#declarations.filter((it) => it.takesRequests && this.#match(it, url))
    const methodsOf = (declaration: Declaration): string[] => {
      const name =
        typeof declaration.method === 'string' ? declaration.method.toUpperCase() : method
      return name === 'GET' ? ['GET', 'HEAD'] : [name]
    }
    if (atPath.flatMap(methodsOf).includes(method)) return []
    return [...new Set(atPath.filter((it) => !it.isCatchAll).flatMap(methodsOf))].sort()
  }

  #match({ origin, match }: Declaration, url: URL): string | undefined {
    // A RegExp may name an origin too, which can be told only by trying.
    const candidates = origin ? [origin] : [url.origin, ...this.named]
    return candidates.find((each) => match(each + url.pathname, this.base ?? `${each}/*`))
  }
}

function declarationOf(handler: AnyHandler): Declaration | undefined {
  const info = handler.info as { path?: unknown; method?: unknown } | undefined
  const path = routeOf(handler)?.endpoint ?? info?.path ?? (handler as { url?: unknown }).url
  if (!isPath(path)) return undefined
  return {
    origin: originIn(path),
    method: info?.method,
    takesRequests: answersRequests(handler),
    isCatchAll: typeof path !== 'string' || path.endsWith('*'),
    match: compileSocketPath(path),
  }
}

/** For a pattern such as `https://:tenant.api.test`, one origin that it matches. */
function originIn(path: Path): string | undefined {
  const text = typeof path === 'string' ? path : path.source.replace(/^\^|\\(?=[./])/g, '')
  const [, scheme = 'https', host] = ORIGIN.exec(text.replace(/^\*\./, '//*.')) ?? []
  const example = host?.replace(OPEN_PORT, ':1').replace(OPEN_LABEL, 'any').replaceAll('\\', '')
  const origin = toHttpUrl(`${scheme}://${example}`)
  return example && canParseUrl(origin) ? new URL(origin).origin : undefined
}
