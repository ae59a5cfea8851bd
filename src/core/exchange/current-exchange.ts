import { EXCHANGE_CONTEXT } from '../base/symbols.ts'
import type { Exchange } from './exchange.ts'

/** The shape of an `AsyncLocalStorage`. */
export interface ExchangeContext {
  run<Result>(exchange: Exchange, callback: () => Result): Result
  getStore(): Exchange | undefined
}

export type ExchangeContextHolder = { [EXCHANGE_CONTEXT]?: ExchangeContext }

let running: Exchange | undefined

/** Runs a handler, so that `delay()` can tell which request it is holding up. */
export function runFor<Result>(exchange: Exchange, callback: () => Result): Result {
  const context = (globalThis as ExchangeContextHolder)[EXCHANGE_CONTEXT]
  if (context) return context.run(exchange, callback)
  const outer = running
  running = exchange
  try {
    return callback()
  } finally {
    running = outer
  }
}

export function currentExchange(): Exchange | undefined {
  return (globalThis as ExchangeContextHolder)[EXCHANGE_CONTEXT]?.getStore() ?? running
}
