import { web } from '../../../core/base/platform.ts'
import type { IncomingRequest } from '../../../core/exchange/incoming-request.ts'
import { errorOf, type Verdict } from '../../../core/exchange/network.ts'
import { RETAINED_BYTES } from '../../../core/http/replayable-stream.ts'
import type { FetchArguments } from '../../fetch/fetch-call.ts'
import { sendBeneath, type Caller } from '../caller.ts'
import { ParsedRequest } from '../parsed-request.ts'
import { joinedValue } from '../raw-headers.ts'
import { keyOf, type Ticket } from '../tickets.ts'
import { keepUndiciIntercepted } from '../undici/undici-transport.ts'
import { urlOf, viewForHandlers } from './handler-view.ts'

const running = new Set<RunningFetch>()

/** A wrapper that queues its calls may lose their async context, so the URL counts as a sign too. */
export function noteRequest({ url }: IncomingRequest): void {
  for (const call of running) call.reachedClient ||= call.key === keyOf(url)
}

/** A call that runs the real `fetch`. The transports beneath catch the requests that it makes. */
export class RunningFetch {
  /** Whether a request of this call has come to a client that standin intercepts. */
  reachedClient = false
  /** Whether the handlers have been shown a request of this call. */
  wasShown = false
  readonly key: string
  readonly #args: FetchArguments
  readonly #caller: Caller
  /** What a handler's verdict makes the call reject with, in place of the client's own error. */
  #failure: Error | undefined

  constructor(args: FetchArguments, caller: Caller, ticket?: Ticket) {
    const view = viewForHandlers(...args)
    const shown: Caller = {
      ...caller,
      ask: async (request, decide) => {
        this.wasShown = true
        if (!(request instanceof ParsedRequest))
          return this.#note(await caller.ask(request, decide))
        request.view = view(request)
        const verdict = await caller.ask(request, decide)
        // `fetch` stops its upload once it has a response, and a test may want the body later.
        if (verdict.type === 'respond' && hasShortBody(request)) await request.drainBody()
        return this.#note(verdict)
      },
    }
    this.key = keyOf(urlOf(args[0]).url)
    this.#args = args
    this.#caller = ticket?.before(shown) ?? shown
  }

  async run(realFetch: typeof fetch): Promise<Response> {
    running.add(this)
    const letGo = keepUndiciIntercepted()
    // Sockets and timers keep the async context long after the call has ended.
    const adapt = (other: Caller | undefined): Caller | undefined => {
      if (!running.has(this)) return other
      this.reachedClient = true
      return this.#caller
    }
    try {
      return await sendBeneath(adapt, () => realFetch(...this.#args))
    } catch (error) {
      const isConnectionError = (error as Error | undefined)?.message === 'fetch failed'
      // A polyfill's `AbortController` gives its signals no reason, which `fetch` would throw as it is.
      throw (
        (isConnectionError && this.#failure) ||
        (error ?? new web.DOMException('This operation was aborted', 'AbortError'))
      )
    } finally {
      running.delete(this)
      letGo?.()
    }
  }

  #note(verdict: Verdict): Verdict {
    this.#failure = verdict.type === 'fail' && !verdict.fault ? errorOf(verdict) : undefined
    return verdict
  }
}

/** Only a length that `fetch` worked out itself proves that the body will end. */
function hasShortBody(request: ParsedRequest): boolean {
  const length = Number(joinedValue(request.lines, 'content-length') ?? Infinity)
  return length <= RETAINED_BYTES && request.header('content-length') === null
}
