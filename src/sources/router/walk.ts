import { describeValue, StandinError } from '../../core/base/errors.ts'
import { logError } from '../../core/base/log.ts'
import { redactUrl } from '../../core/http/redaction.ts'
import { isResponse } from '../../core/http/response-source.ts'
import { splitUrl } from '../../core/http/url.ts'
import type { PathParams } from '../../core/routing/path-params.ts'
import type { Mount } from './mount.ts'
import { createRequest, type RouterRequest } from './request.ts'
import { createResponse, type RouterResponse } from './response.ts'
import type { NextFunction, RouterCallback, RouterErrorCallback } from './types.ts'

/** One call of a verb or of `use`. */
export interface Layer {
  readonly kind: 'route' | 'middleware'
  /** The scope of a route, or the path of middleware. */
  readonly mount: Mount
  readonly callbacks: ReadonlyArray<RouterCallback | RouterErrorCallback>
}

/** Where a handler matched: its layer, the part of the path that is the router's, and its params. */
export interface Stop {
  readonly layer: Layer
  readonly path: string
  readonly params: PathParams
}

export function takesErrors(callback: Layer['callbacks'][number]): callback is RouterErrorCallback {
  return callback.length === 4
}

/** One request's way down a router's layers. It goes on where it left off if a route calls `next`. */
export class Walk {
  readonly requestId: string
  readonly #req: RouterRequest
  readonly #res: RouterResponse
  #position = 0
  #response: Response | Promise<Response> | undefined
  #failure: { error: unknown } | undefined
  /** Ends the wait for the current callback. */
  #wake: (() => void) | undefined

  constructor(info: { request: Request; requestId: string; cookies: Record<string, string> }) {
    this.requestId = info.requestId
    this.#req = createRequest(info.request, info.cookies)
    this.#res = createResponse(this.#req, (response) => {
      if (this.#response) {
        throw new StandinError(
          'ERR_STANDIN_INVALID_RESPONSE',
          `${this} was answered twice. Return after the first res.send(), res.json() or res.end().`,
        )
      }
      this.#response = response
      this.#wake?.()
    })
  }

  /** Runs the middleware up to a stop, and then its layer. Gives undefined if all called `next`. */
  async advance(layers: readonly Layer[], stop: Stop): Promise<Response | undefined> {
    const end = layers.indexOf(stop.layer)
    // Handlers may be listed in another order than they were declared in.
    if (end < this.#position) await this.#enter(stop.layer, stop)
    while (!this.#response && this.#position < (this.#failure ? layers.length : end + 1)) {
      const layer = layers[this.#position++]!
      if (layer === stop.layer || layer.kind === 'middleware') await this.#enter(layer, stop)
    }
    if (this.#failure && !this.#response) throw this.#failure.error
    return this.#response
  }

  toString(): string {
    return `${this.#req.method} ${redactUrl(this.#req.url)}`
  }

  async #enter(layer: Layer, stop: Stop): Promise<void> {
    const place = layer.mount.split(stop.path)
    const isRoute = layer.kind === 'route'
    const { address, origin } = splitUrl(this.#req.url)
    if (!isRoute && !(place && layer.mount.isOn(origin))) return
    const rest = place?.rest ?? stop.path
    Object.assign(this.#req, {
      baseUrl: address.slice(0, address.length - rest.length),
      path: rest || '/',
      params: isRoute ? stop.params : place!.params,
    })
    for (const callback of layer.callbacks) {
      if (this.#response) return
      if (takesErrors(callback) !== Boolean(this.#failure)) continue
      if ((await this.#call(callback)) === 'route' && isRoute) return
    }
  }

  /** Settles when the callback answers, calls `next` or throws, which may be after it has returned. */
  #call(callback: Layer['callbacks'][number]): Promise<'route' | undefined> {
    const [req, res, error] = [this.#req, this.#res, this.#failure?.error]
    this.#failure = undefined
    return new Promise((resolve) => {
      let isOver = false
      const end = (signal?: 'route'): void => {
        isOver = true
        resolve(signal)
      }
      const fail = (thrown: unknown): void => {
        if (isOver)
          return logError(`A router's callback threw after it had handled ${this}.`, thrown)
        if (isResponse(thrown)) return res.send(thrown)
        this.#failure = { error: thrown }
        end()
      }
      const next: NextFunction = (reason) => {
        if (reason && reason !== 'route') fail(reason)
        else end(reason === 'route' ? reason : undefined)
      }
      const run = async (): Promise<void> => {
        const returned = await (takesErrors(callback)
          ? callback(error, req, res, next)
          : callback(req, res, next))
        if (isOver) return
        if (isResponse(returned)) res.send(returned)
        else if (looksLikeBody(returned)) throw returnedBody(returned)
      }
      this.#wake = end
      run().catch(fail)
    })
  }
}

/** Other values are what an arrow function returns by the way, such as a timer. */
function looksLikeBody(value: unknown): boolean {
  if (typeof value === 'string' || Array.isArray(value)) return true
  return describeValue(value) === 'a plain object' && !('sendStatus' in (value as object))
}

function returnedBody(value: unknown): StandinError {
  return new StandinError(
    'ERR_STANDIN_INVALID_RESPONSE',
    `A router's callback returned ${describeValue(value)} and sent nothing. Call res.send(value).`,
  )
}
