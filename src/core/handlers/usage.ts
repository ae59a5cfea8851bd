import { describeValue, StandinError } from '../base/errors.ts'
import { logError } from '../base/log.ts'
import type { MaybePromise } from '../base/types.ts'
import { currentExchange } from '../exchange/current-exchange.ts'
import type { Exchange } from '../exchange/exchange.ts'
import { tagOf } from '../http/body.ts'
import { takeResponse, whenBodySettles } from '../http/response-copy.ts'
import { isResponse, sourceOf } from '../http/response-source.ts'
import { Cleanups } from './cleanups.ts'

type ResponseIterator = Iterator<unknown> | AsyncIterator<unknown>

interface Sequence {
  readonly iterator: ResponseIterator
  readonly cleanups: Cleanups
  /** Repeated once the generator has finished. */
  last?: Response
  /** Whether the generator's own code is running now. A running generator cannot be ended. */
  isRunning?: boolean
}

/**
 * What a handler has done in one scope. The scope owns the usage, so that scopes can share a
 * handler.
 */
export class Usage {
  /** How many requests count against the handler's `once` or `times`. */
  uses = 0
  /** Whether the handler steps aside once it is used up. */
  isLimited = false
  #sequence: Sequence | undefined

  readonly #onMatch: ((exchange: Exchange) => void) | undefined

  constructor(onMatch?: (exchange: Exchange) => void) {
    this.#onMatch = onMatch
  }

  inherit(parent: Usage): void {
    this.uses = parent.uses
    this.isLimited = parent.isLimited
  }

  /** Lets a used-up `once` handler answer again. */
  restore(): void {
    if (!this.isLimited) return
    void this.rewind()
    this.uses = 0
  }

  /** Starts a generator resolver again from its first response. */
  rewind(): MaybePromise<void> {
    const sequence = this.#sequence
    if (!sequence) return
    this.#sequence = undefined
    this.uses = 0
    // Not awaited: an async generator ends only after its current step, which may take for ever.
    void endGenerator(sequence)
    return sequence.cleanups.run()
  }

  respond(callResolver: (cleanups: Cleanups) => unknown): Promise<Response | undefined> {
    this.count()
    return this.answer(callResolver)
  }

  /** Notes that a request has matched. */
  count(): void {
    const exchange = currentExchange()
    if (exchange) this.#onMatch?.(exchange)
    this.uses++
  }

  /** Calls the resolver, or steps the generator that it returned before. */
  async answer(callResolver: (cleanups: Cleanups) => unknown): Promise<Response | undefined> {
    if (this.#sequence) return this.#step(this.#sequence)

    const cleanups = new Cleanups()
    let response: Response | undefined
    try {
      const returned = callResolver(cleanups)
      // Only a promise is awaited, because a second request in the same tick must find `#sequence`
      // already set.
      const result: unknown = isThenable(returned) ? await returned : returned
      const iterator = iteratorOf(result)
      if (iterator) {
        cleanups.outlivesRequest = true
        return this.#step((this.#sequence ??= { iterator, cleanups }))
      }
      response = toResponse(result)
    } catch (thrown) {
      if (!isResponse(thrown)) {
        await cleanups.run()
        throw thrown
      }
      response = takeResponse(thrown)
    }

    if (!cleanups.isWanted) return response
    if (response && hasBody(response)) return whenBodySettles(response, () => void cleanups.run())
    await cleanups.run()
    return response
  }

  async #step(sequence: Sequence): Promise<Response | undefined> {
    // A `once` generator is used up only when it has finished.
    this.uses--
    let step: IteratorResult<unknown>
    try {
      step = await advance(sequence)
    } catch (thrown) {
      // Later requests get the last response that the generator yielded. If it yielded none, the
      // generator starts again, or those requests would reach the real network.
      if (!sequence.last) this.#sequence = undefined
      await sequence.cleanups.run()
      if (isResponse(thrown)) return takeResponse(thrown)
      throw thrown
    }

    const response = toResponse(await step.value)
    if (response) sequence.last = response
    const answer = step.done ? sequence.last : response
    if (step.done) {
      this.uses++
      const cleaned = sequence.cleanups.run()
      if (!answer || !hasBody(answer)) await cleaned
    }
    if (!answer || answer.type === 'error') return answer
    return sourceOf(answer)?.body === undefined ? answer.clone() : response || takeResponse(answer)
  }
}

function advance(sequence: Sequence): MaybePromise<IteratorResult<unknown>> {
  sequence.isRunning = true
  try {
    return sequence.iterator.next()
  } finally {
    sequence.isRunning = false
  }
}

/** Runs the generator's `finally` blocks. */
async function endGenerator({ iterator, isRunning }: Sequence): Promise<void> {
  try {
    if (isRunning) await Promise.resolve()
    await iterator.return?.()
  } catch (error) {
    logError('A generator resolver threw as it was ended.', error)
  }
}

/** With no body to wait for, the clean-ups are over before the client has its answer. */
function hasBody(response: Response): boolean {
  return response.body !== null
}

function isThenable(value: unknown): value is PromiseLike<unknown> {
  return typeof (value as PromiseLike<unknown> | undefined)?.then === 'function'
}

function iteratorOf(value: unknown): ResponseIterator | undefined {
  if (typeof value !== 'object' || value === null || isResponse(value)) return undefined
  const source = value as Partial<ResponseIterator & Iterable<unknown> & AsyncIterable<unknown>>
  if (typeof source.next === 'function') return value as ResponseIterator
  // Buffers, streams and arrays of data can be iterated too, but they were meant as a body.
  const isSequence = Array.isArray(value) ? value.some(isResponse) : tagOf(value) === 'Object'
  return isSequence ? (source[Symbol.asyncIterator]?.() ?? source[Symbol.iterator]?.()) : undefined
}

function toResponse(result: unknown): Response | undefined {
  if (isResponse(result)) return takeResponse(result)
  // Any falsy result means no response, so that `return isMine && response` works.
  if (!result) return undefined
  const wrapper = typeof result === 'string' ? 'text' : 'json'
  const fix =
    typeof result === 'function' ? 'Call it' : `Wrap it: return HttpResponse.${wrapper}(value)`
  throw new StandinError(
    'ERR_STANDIN_INVALID_RESPONSE',
    `The resolver returned ${describeValue(result)}, not a Response. ${fix}.`,
  )
}
