import { web } from '../../../core/base/platform.ts'
import { abandon, type Network, type Verdict } from '../../../core/exchange/network.ts'
import { isFileUrl, isHttpUrl } from '../../../core/http/url.ts'
import type { FetchArguments } from '../../fetch/fetch-call.ts'
import { isRequest } from '../../fetch/is-request.ts'
import { patch } from '../../patch.ts'
import { isNodesOwn, isRealNode } from '../builtins.ts'
import { inThisContext, type Caller, type CaptureCaller } from '../caller.ts'
import { toNativeArguments } from '../dom-constructors.ts'
import { PLAIN_PASS, Ticket } from '../tickets.ts'
import { hasOtherSubscribers } from '../undici/channels.ts'
import { defaultDispatcher } from '../undici/default-dispatcher.ts'
import { hasBlockedPort } from './blocked-ports.ts'
import { answerPlainCall } from './fast-lane.ts'
import { urlOf } from './handler-view.ts'
import { imitationOf } from './imitation.ts'
import { RunningFetch } from './own-lane.ts'
import { PlainCall } from './plain-call.ts'

/**
 * Answers the global `fetch`, in two lanes. A call that is provably plain is answered in the wrapper.
 * Every other call runs the real `fetch`, whose requests the transports beneath catch.
 */
export function interceptFetch(network: Network, captureCaller: CaptureCaller): () => void {
  const realFetch = globalThis.fetch
  // Bun's and Deno's `fetch` use no client that standin intercepts.
  const isOnNode = isRealNode()
  const isNodesFetch = Function.prototype.toString.call(realFetch).includes('internal/deps/undici')
  const hasNodesClasses = isNodesOwn(web.Request.prototype) && isNodesOwn(web.Response.prototype)
  const imitate = (...args: FetchArguments): Promise<Response> =>
    imitationOf(realFetch, network)(...args)
  let isActive = true

  function fetch(...args: FetchArguments): Promise<Response> {
    if (!isActive) return realFetch(...args)
    try {
      if (!isOnNode || !(isNodesFetch || canRunPolyfill(realFetch))) return imitate(...args)
      const isUnobserved =
        isNodesFetch && hasNodesClasses && defaultDispatcher() && !hasOtherSubscribers()
      const call = isUnobserved && PlainCall.read(args[0], args[1])
      if (!call) return runInFull(toNativeArguments(args))
      if (hasBlockedPort(call.url)) return imitate(...args)
      const caller = captureCaller({ staysInContext: true })
      return answerPlainCall(call, caller.ask, (verdict) => carryOut(call, verdict, caller))
    } catch (error) {
      return Promise.reject(error)
    }
  }

  async function carryOut(call: PlainCall, verdict: Verdict, caller: Caller): Promise<Response> {
    const isPass = verdict.type === 'pass'
    const args = call.toArguments(isPass ? verdict.headerEdits : undefined)
    const ticket = new Ticket(call, isPass ? { ...verdict, ...PLAIN_PASS } : verdict)
    try {
      return await new RunningFetch(args, inThisContext(caller), ticket).run(realFetch)
    } finally {
      if (!ticket.isSpent) abandon(verdict)
    }
  }

  async function runInFull(args: FetchArguments): Promise<Response> {
    const { url } = urlOf(args[0])
    if (isFileUrl(url)) return imitate(...args)
    if (!isHttpUrl(url)) return realFetch(...args)
    if (hasBlockedPort(url)) return imitate(...args)
    const caller = captureCaller({ pinsHandlers: true })
    const call = new RunningFetch(args, caller)
    const outcome = call.run(realFetch)
    const error: unknown = await outcome.then(
      () => undefined,
      (reason: unknown) => reason,
    )
    // A dispatcher that looks up or dials for itself can fail before the handlers hear of the call.
    if (!call.wasShown && isUnreachable(error) && canRepeat(args))
      return askAfterwards(args, outcome)
    if (
      call.reachedClient ||
      isNodesFetch ||
      (error as Error | undefined)?.message === 'fetch failed'
    )
      return outcome
    return askAfterwards(args, outcome)
  }

  /** The call ended without any request, as with a stub or a cache. The handlers come first. */
  function askAfterwards(args: FetchArguments, outcome: Promise<Response>): Promise<Response> {
    let unused: Promise<Response> | undefined = outcome
    const send: typeof realFetch = (...next) => {
      const result = unused ?? realFetch(...next)
      unused = undefined
      return result
    }
    return imitationOf(send, network)(...args)
  }

  Object.defineProperty(fetch, 'length', { value: realFetch.length })
  // Runtimes and frameworks hang things on `fetch`, such as Bun's `preconnect`.
  const restore = patch(globalThis, 'fetch', Object.assign(fetch, realFetch))
  return () => {
    isActive = false
    restore()
  }
}

/** An error without a port is a Unix socket's, and those are left alone. */
function isUnreachable(error: unknown): boolean {
  const cause = Object(Object(error).cause) as { errors?: unknown[] }
  const { code, syscall, port } = Object(cause.errors?.[0] ?? cause) as Record<string, unknown>
  // undici's `MockAgent` says this when it has no answer and may not connect.
  if (code === 'UND_MOCK_ERR_MOCK_NOT_MATCHED') return true
  return syscall === 'getaddrinfo' || (syscall === 'connect' && port !== undefined)
}

/** The real `fetch` has used up a streamed body, and that of a `Request`. */
function canRepeat([input, init]: FetchArguments): boolean {
  return !(isRequest(input) && input.bodyUsed) && !(Symbol.asyncIterator in Object(init?.body))
}

/** happy-dom's `fetch`, and a polyfill's over XHR, would apply CORS to mocks and wait on timers. Under msw they do not. */
function canRunPolyfill(realFetch: typeof fetch): boolean {
  const isOverXhr = 'polyfill' in realFetch && 'XMLHttpRequest' in globalThis
  return !isOverXhr && !('happyDOM' in globalThis)
}
