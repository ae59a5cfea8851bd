import { EXCHANGE_CONTEXT } from '../../core/base/symbols.ts'
import type {
  ExchangeContext,
  ExchangeContextHolder,
} from '../../core/exchange/current-exchange.ts'
import { patch } from '../patch.ts'
import { builtin } from './builtins.ts'

/** One for good: before Node 24, each storage that was ever used slows every promise. */
let storage: ExchangeContext | undefined

/** Lets `reset()` find the timers that a resolver starts after an `await`. Returns how to stop. */
export function followExchanges(): () => void {
  storage ??= new (builtin('async_hooks').AsyncLocalStorage)()
  return patch(globalThis as ExchangeContextHolder, EXCHANGE_CONTEXT, storage)
}
