import type { MaybePromise } from '../../core/base/types.ts'
import {
  abandon,
  errorOf,
  type FaultKind,
  type Network,
  type Pass,
  type Transport,
  type Verdict,
} from '../../core/exchange/network.ts'
import { discardBody } from '../../core/http/response-copy.ts'
import { setResponseFields } from '../../core/http/response-fields.ts'
import { isFileUrl, isHttpUrl } from '../../core/http/url.ts'
import type { DecoderFactory } from '../content-encoding.ts'
import { patch } from '../patch.ts'
import { isRedirectStatus, MAX_REDIRECTS, redirectOf } from '../redirect.ts'
import { abortError, unlessAborted } from '../unless-aborted.ts'
import { FetchCall, type FetchArguments } from './fetch-call.ts'
import { toFetchResponse } from './fetch-response.ts'
import { observeReal } from './observe-real.ts'

export interface FetchTransportOptions {
  /** Wraps the call of the real `fetch`, so that a transport beneath it can tell it was decided. */
  aroundPass?<Result>(call: FetchCall, verdict: Pass, send: () => Result): Result
  createDecoder?: DecoderFactory
  /** Whether handlers may answer `file:` URLs, for a runtime whose own `fetch` reads none. */
  takesFiles?: boolean
  /** For a runtime whose `fetch` tells one network error from another. */
  translateFault?(fault: FaultKind, url: string): Verdict
  /** For a runtime whose `Request` may not accept the global `AbortSignal`. */
  adaptSignal?(signal: AbortSignal): AbortSignal
  /** For a runtime whose `fetch` takes arguments that its `Request` does not. */
  adaptArguments?(...args: FetchArguments): FetchArguments
  /** Whether a real response may be cloned for observers. By default it may. */
  copiesBody?(): boolean
  /** Whether this runtime's `fetch` fails a valid call without sending it. */
  refuses?(call: FetchCall): boolean
  /** For a runtime whose `fetch` gives another kind of response than a handler makes. */
  toResponse?(mocked: Response, call: FetchCall, redirected: boolean): MaybePromise<Response>
  /** Turns an error of the wrapper's into the one that this runtime's `fetch` would give. */
  toError?(error: unknown): unknown
}

/** Answers the global `fetch` in a wrapper, with no socket. */
export function fetchTransport(options: FetchTransportOptions = {}): Transport {
  return (network) => {
    const realFetch = globalThis.fetch
    const mocked = mockedFetch(realFetch, network, options)
    let isActive = true

    function fetch(input: RequestInfo | URL, init?: RequestInit): Promise<Response> {
      return isActive ? mocked(input, init) : realFetch(input, init)
    }

    // Runtimes and frameworks hang things on `fetch`, such as Bun's `preconnect`.
    const restore = patch(globalThis, 'fetch', Object.assign(fetch, realFetch))
    return () => {
      isActive = false
      restore()
    }
  }
}

/** A `fetch` that asks the handlers, and calls `realFetch` for what they let through. */
export function mockedFetch(
  realFetch: typeof fetch,
  network: Network,
  options: FetchTransportOptions,
): (...args: FetchArguments) => Promise<Response> {
  return (...args) => {
    let call: FetchCall
    try {
      const [input, init] = options.adaptArguments?.(...args) ?? args
      const signal = init?.signal && options.adaptSignal?.(init.signal)
      call = new FetchCall(input, signal && signal !== init.signal ? { ...init, signal } : init)
    } catch (cause) {
      return Promise.reject(options.toError?.(cause) ?? cause)
    }
    const isTaken = isHttpUrl(call.url) || (options.takesFiles && isFileUrl(call.url))
    if (!isTaken) return realFetch(...call.forward(new Map()))
    return answer(call, network, realFetch, options)
  }
}

async function answer(
  call: FetchCall,
  network: Network,
  realFetch: (...args: FetchArguments) => Promise<Response>,
  options: FetchTransportOptions,
): Promise<Response> {
  const { aroundPass, createDecoder, translateFault, refuses, toResponse, toError } = options
  const fail = (error: unknown): never => {
    throw toError?.(error) ?? error
  }
  for (let redirects = 0; ; redirects++) {
    if (refuses?.(call) && !call.signal?.aborted) fail(new TypeError('Failed to fetch'))
    if (call.signal?.aborted) fail(call.signal.reason ?? abortError())
    // Reading the signal through `call` keeps the handler's request alive, and so its signal working.
    const discard = (late: Verdict): void => abandon(late, call.signal!.reason)
    let verdict = await unlessAborted(network(call), call.signal, discard).catch(fail)
    if (verdict.type !== 'pass' && verdict.fault && translateFault) {
      verdict = translateFault(verdict.fault, call.url)
    }
    if (verdict.type === 'fail') return fail(errorOf(verdict))
    if (verdict.type === 'pass') {
      const send = (): Promise<Response> => realFetch(...call.forward(verdict.headerEdits))
      let real: Response
      try {
        real = await (aroundPass ? aroundPass(call, verdict, send) : send())
      } catch (error) {
        verdict.observe?.()
        throw error
      }
      if (redirects > 0) setResponseFields(real, { redirected: true })
      return observeReal(real, verdict, options.copiesBody?.() ?? true)
    }

    const next = isRedirectStatus(verdict.response.status)
      ? await follow(call, verdict.response, redirects).catch(fail)
      : undefined
    if (!next) {
      return (toResponse ?? toFetchResponse)(verdict.response, call, redirects > 0, createDecoder)
    }
    call = next
  }
}

async function follow(
  call: FetchCall,
  response: Response,
  redirects: number,
): Promise<FetchCall | undefined> {
  if (call.redirect === 'manual') return undefined
  try {
    if (call.redirect === 'error') throw new Error('unexpected redirect')
    const redirect = redirectOf(call, response)
    if (!redirect) return undefined
    if (redirects === MAX_REDIRECTS) throw new Error('redirect count exceeded')
    discardBody(response)
    return await call.follow(redirect)
  } catch (cause) {
    discardBody(response)
    throw new TypeError('Failed to fetch', { cause })
  }
}
