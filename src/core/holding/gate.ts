import { StandinError } from '../base/errors.ts'
import { checkOptions } from '../base/option-check.ts'
import { afterRealTime } from '../base/real-timers.ts'
import type { MaybePromise } from '../base/types.ts'
import type { Exchange } from '../exchange/exchange.ts'
import {
  CONDITION_RULES,
  hasConditions,
  mismatchesOf,
  type Conditions,
  type DecodeBody,
} from '../handlers/conditions/conditions.ts'
import { declarationOf } from '../handlers/declaration.ts'
import { journalOf } from '../journal/journal.ts'
import {
  describeArrivals,
  stillWaiting,
  DEFAULT_TIMEOUT_MS,
  TIMEOUT,
  type WaitOptions,
} from '../journal/queries.ts'
import {
  compileFilter,
  type CompiledFilter,
  type RequestFilter,
} from '../journal/request-filter.ts'
import { handlersOf } from '../scope/handler-set.ts'
import type { Scope } from '../scope/scope.ts'
import type { Call, HeldCall } from './held-call.ts'
import { holdsOf, type Barrier } from './holds.ts'

/** Holds the requests that match a filter, until the test lets them go. */
export interface Gate {
  /** The oldest held request that no earlier call was given. It waits for one, as `waitForRequest()` does. */
  next(options?: WaitOptions): Promise<HeldCall>
  /** Releases what is held, and lets all through from now on. It resolves once those have their answers. */
  open(): Promise<void>
}

/** Says whether a request is one that a filter and conditions select, before any handler has run. */
export function selectorOf(
  scope: Scope,
  filter: RequestFilter | undefined,
  conditions: Conditions = {},
): Pick<Barrier, 'wants'> & Pick<CompiledFilter, 'description'> {
  const { selects, description } = compileFilter(filter, {}, () => handlersOf(scope).known())

  async function wouldMatch(exchange: Exchange, asked: Scope): Promise<boolean> {
    const { method, url } = exchange
    for (const handler of handlersOf(asked).stack.candidates(url.address, url.base)) {
      if (!selects({ method, url, handlers: [handler] })) continue
      const request = exchange.request.clone()
      if (await handler.test({ request, resolutionContext: { baseUrl: url.base } })) return true
    }
    return false
  }

  return {
    description,
    async wants(exchange, asked): Promise<boolean> {
      const { method, url } = exchange
      if (!selects({ method, url, handlers: [] }) && !(await wouldMatch(exchange, asked)))
        return false
      if (!hasConditions(conditions)) return true
      const decode = decoderFor(exchange, asked)
      return (await mismatchesOf(conditions, exchange.request, decode)).length === 0
    },
  }
}

/** The `decodeBody` of the first handler for this URL that has one. */
function decoderFor({ url }: Exchange, scope: Scope): DecodeBody | undefined {
  const candidates = handlersOf(scope).stack.candidates(url.address, url.base)
  return candidates.map((handler) => declarationOf(handler)?.decodeBody).find(Boolean)
}

export function createGate(
  mock: { scope(): Scope },
  filter?: RequestFilter,
  conditions?: Conditions,
): Gate {
  checkOptions('hold()', conditions, CONDITION_RULES)
  const scope = mock.scope()
  const { wants, description } = selectorOf(scope, filter, conditions)
  const held = new Set<Call>()
  let unclaimed: Call[] = []
  const waiting = new Set<(call: Call) => void>()
  let isOpen = false

  const barrier: Barrier = {
    wants: (...args): MaybePromise<boolean> => !isOpen && wants(...args),
    take(call): void {
      if (isOpen) return void call.release()
      held.add(call)
      void call.exit.then(() => held.delete(call))
      const [waiter] = waiting
      if (waiter) waiter(call)
      else unclaimed.push(call)
    },
  }
  const holds = holdsOf(scope)
  holds.gates = [barrier, ...holds.gates]

  function nextToCome(timeout: number, cutShort: Promise<void>): Promise<Call> {
    const asking = mock.scope()
    return new Promise((resolve, reject) => {
      const stop = (): void => (waiting.delete(waiter), cancel())
      const waiter = (call: Call): void => (stop(), resolve(call))
      const cancel = afterRealTime(timeout, () => {
        const reason = holds.gates.includes(barrier)
          ? `A gate holds only requests that are made after hold(). ${describeArrivals(asking)}`
          : 'The gate has been opened or reset. Make a new one with hold().'
        const message = `Waited ${timeout} ms for ${description} to be held. ${reason}`
        stop()
        reject(new StandinError('ERR_STANDIN_TIMEOUT', message))
      })
      void cutShort.then(() => {
        stop()
        reject(new StandinError('ERR_STANDIN_RESET', stillWaiting('next()', description)))
      })
      waiting.add(waiter)
    })
  }

  return {
    async next(options: WaitOptions = {}): Promise<HeldCall> {
      checkOptions('next()', options, { timeout: TIMEOUT })
      const { timeout = DEFAULT_TIMEOUT_MS } = options
      // A gate from `beforeAll` outlasts each test, so it may still list calls that an earlier
      // reset has aborted.
      unclaimed = unclaimed.filter(({ exchange }) => !exchange.isAborted)
      return (
        unclaimed.shift() ??
        journalOf(mock.scope()).during((cutShort) => nextToCome(timeout, cutShort))
      )
    },
    async open(): Promise<void> {
      isOpen = true
      holds.gates = holds.gates.filter((gate) => gate !== barrier)
      await Promise.all(Array.from(held, (call) => call.release()))
    },
  }
}
