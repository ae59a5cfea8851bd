import { EXCHANGE } from '../base/symbols.ts'
import type { Exchange } from '../exchange/exchange.ts'
import { parseCookieHeader } from '../http/cookie-header.ts'
import type { Cleanups } from './cleanups.ts'
import type { ResponseResolverInfo } from './resolver.ts'

type CommonInfo = ResponseResolverInfo<{ cookies: Record<string, string> }>

/**
 * The exchange behind a resolver's argument. Unlike `currentExchange()`, this works after an
 * `await` in a browser.
 */
export function exchangeOf(info: object): Exchange | undefined {
  return (info as { [EXCHANGE]?: Exchange })[EXCHANGE]
}

/**
 * A resolver's argument. What the getters need is private, so that spreading and printing leave it
 * out.
 */
class ResolverInfo {
  readonly #exchange: Exchange
  readonly #cleanups: Cleanups
  #request: Request | undefined
  requestId: string
  cookies: Record<string, string>

  constructor(exchange: Exchange, cleanups: Cleanups) {
    this.#exchange = exchange
    this.#cleanups = cleanups
    this.requestId = exchange.id
    this.cookies = parseCookieHeader(exchange.cookieHeader)
    // These are own properties, so that spreading copies them. Shared getters give every info one
    // shape, which is faster.
    Object.defineProperty(this, 'request', ResolverInfo.#REQUEST)
    Object.defineProperty(this, 'finalize', ResolverInfo.#FINALIZE)
  }

  get [EXCHANGE](): Exchange {
    return this.#exchange
  }

  static readonly #REQUEST = {
    enumerable: true,
    get(this: ResolverInfo): Request {
      return (this.#request ??= this.#exchange.request)
    },
    set(this: ResolverInfo, request: Request): void {
      this.#request = request
    },
  }

  static readonly #FINALIZE = {
    enumerable: true,
    get(this: ResolverInfo): CommonInfo['finalize'] {
      const cleanups = this.#cleanups
      // A resolver whose `delay()` a reset has cancelled never returns, so the abort runs the
      // clean-ups.
      if (!cleanups.isWanted) this.#exchange.onAbort(() => void cleanups.run())
      return cleanups.finalizeOnAbort(() => this.#exchange.signal)
    },
  }
}

/** A resolver's argument. Its `request` is built only if the resolver asks for it. */
export function createResolverInfo<Extras extends object>(
  exchange: Exchange,
  cleanups: Cleanups,
  extras: Extras,
): CommonInfo & Extras {
  return Object.assign(new ResolverInfo(exchange, cleanups) as unknown as CommonInfo, extras)
}
