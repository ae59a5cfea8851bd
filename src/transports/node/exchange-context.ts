import { EXCHANGE_CONTEXT } from '../../core/base/symbols.ts'
import type {
  ExchangeContext,
  ExchangeContextHolder,
} from '../../core/exchange/current-exchange.ts'
import { patch } from '../patch.ts'
import { builtin } from './builtins.ts'

/** One for good: before Node 24, each storage that was ever used slows every promise. */
let storage: ExchangeContext | undefined
/** Servers, ports and Playwright's mocks start and stop in any order. */
const users = new Set<object>()
let unpatch: (() => void) | undefined

/** Lets `delay()` and `state()` find a resolver's request after an `await`. Returns how to stop. */
export function followExchanges(): () => void {
  storage ??= new (builtin('async_hooks').AsyncLocalStorage)()
  if (users.size === 0)
    unpatch = patch(globalThis as ExchangeContextHolder, EXCHANGE_CONTEXT, storage)
  const stop = (): void => void (users.delete(stop) && users.size === 0 && unpatch!())
  users.add(stop)
  return stop
}
