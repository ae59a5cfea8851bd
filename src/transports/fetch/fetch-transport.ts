import type { FaultKind, Network, Pass, Transport, Verdict } from '../../core/network.ts'
import { RETAINED_BYTES } from '../../core/replayable-stream.ts'
import { splitResponse, withBody } from '../../core/responses/response-copy.ts'
import { setResponseFields } from '../../core/responses/response-fields.ts'
import { isHttpUrl } from '../../core/url.ts'
import type { DecoderFactory } from '../content-encoding.ts'
import { patch } from '../patch.ts'
import { isRedirectStatus, MAX_REDIRECTS, redirectOf } from '../redirect.ts'
import { FetchCall, type FetchArguments } from './fetch-call.ts'
import { discardBody, toFetchResponse } from './fetch-response.ts'

export interface FetchTransportOptions {
  /** Wraps the call of the real `fetch`, so that a transport beneath it can tell it was decided. */
  aroundPass?<Result>(call: FetchCall, verdict: Pass, send: () => Result): Result
  createDecoder?: DecoderFactory
  /** For a runtime whose `fetch` tells one network error from another. */
  translateFault?(fault: FaultKind, url: string): Verdict
  /** For a runtime whose `Request` may not accept the global `AbortSignal`. */
  adaptSignal?(signal: AbortSignal): AbortSignal
}

/** Answers the global `fetch` in a wrapper, with no socket. */
export function fetchTransport(options: FetchTransportOptions = {}): Transport {
  return (network) => {
    const realFetch = globalThis.fetch
    let isActive = true

    function fetch(input: RequestInfo | URL, init?: RequestInit): Promise<Response> {
      if (!isActive) return realFetch(input, init)
      let call: FetchCall
      try {
        const signal = init?.signal && options.adaptSignal?.(init.signal)
        call = new FetchCall(input, signal && signal !== init.signal ? { ...init, signal } : init)
      } catch (cause) {
        return Promise.reject(asFetchError(cause, input))
      }
      if (!isHttpUrl(call.url)) return realFetch(...call.forward(new Map()))
      return answer(call, network, realFetch, options)
    }

    // Runtimes and frameworks hang things on `fetch`, such as Bun's `preconnect`.
    const restore = patch(globalThis, 'fetch', Object.assign(fetch, realFetch))
    return () => {
      isActive = false
      restore()
    }
  }
}

async function answer(
  call: FetchCall,
  network: Network,
  realFetch: (...args: FetchArguments) => Promise<Response>,
  { aroundPass, createDecoder, translateFault }: FetchTransportOptions,
): Promise<Response> {
  for (let redirects = 0; ; redirects++) {
    let verdict = await (call.signal ? untilAborted(call, call.signal, network) : network(call))
    if (verdict.type !== 'pass') {
      call.consume()
      if (verdict.fault && translateFault) verdict = translateFault(verdict.fault, call.url)
    }
    if (verdict.type === 'fail') {
      const { error, cause } = verdict
      throw error ?? new TypeError('Failed to fetch', cause && { cause })
    }
    if (verdict.type === 'pass') {
      const send = (): Promise<Response> => realFetch(...call.forward(verdict.headerEdits))
      let real: Response
      try {
        real = await (aroundPass ? aroundPass(call, verdict, send) : send())
      } catch (error) {
        verdict.observe?.()
        throw error
      }
      return observed(redirects > 0 ? setResponseFields(real, { redirected: true }) : real, verdict)
    }

    const next = isRedirectStatus(verdict.response.status)
      ? await follow(call, verdict.response, redirects)
      : undefined
    if (!next) return toFetchResponse(verdict.response, call, redirects > 0, createDecoder)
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

function untilAborted(call: FetchCall, signal: AbortSignal, network: Network): Promise<Verdict> {
  return new Promise((resolve, reject) => {
    const abort = (): void => reject(call.signal!.reason ?? abortError())
    if (signal.aborted) return abort()
    signal.addEventListener('abort', abort)
    void network(call).then((verdict) => {
      signal.removeEventListener('abort', abort)
      if (signal.aborted && verdict.type === 'respond') discardBody(verdict.response, signal.reason)
      if (signal.aborted && verdict.type === 'pass') verdict.observe?.()
      resolve(verdict)
    })
  })
}

/** For signals that carry no reason, as React Native's. */
function abortError(): Error {
  return Object.assign(new Error('The operation was aborted.'), { name: 'AbortError' })
}

function observed(real: Response, { observe, wantsBody }: Pass): Response {
  if (!observe) return real
  if (real.body && wantsBody?.(real.headers) === false) {
    observe(withBody(real, null))
    return real
  }
  // A body of known length ends by itself, so a tee does no harm and the caller keeps the real thing.
  if (Number(real.headers.get('content-length') ?? Infinity) <= RETAINED_BYTES) {
    observe(real.clone())
    return real
  }
  const { url, redirected, type } = real
  const { delivered, observed: copy } = splitResponse(real)
  observe(setResponseFields(copy, { url, redirected, type }))
  return setResponseFields(delivered, { url, redirected, type })
}

function asFetchError(cause: unknown, input: unknown): unknown {
  const isBadUrl = (cause as { code?: string } | undefined)?.code === 'ERR_INVALID_URL'
  return isBadUrl ? new TypeError(`Failed to parse URL from ${String(input)}`, { cause }) : cause
}
