import type { Exchange } from '../../core/exchange/exchange.ts'
import { Scope, type Slot } from '../../core/scope/scope.ts'
import { scopeOf } from '../../core/scope/visit.ts'
import type { LlmRequest } from './types.ts'

/** A long-running server is never reset, so the oldest are dropped. */
const MOST_STORED = 5000

type Remembered = Pick<LlmRequest, 'messages'> & Partial<Pick<LlmRequest, 'tools' | 'schema'>>

/** What the providers remember in one scope. */
export class Memory {
  /** How many answers have been given, which keeps their ids apart. */
  answers = 0
  readonly #stored = new Map<string, Remembered>()

  /** What an id in a request stands for. An id from elsewhere stands for no messages. */
  recall(id: unknown): Remembered {
    return this.#stored.get(String(id)) ?? { messages: [] }
  }

  store(id: string, remembered: Remembered): void {
    this.#stored.delete(id)
    this.#stored.set(id, remembered)
    if (this.#stored.size > MOST_STORED) this.#stored.delete(this.#stored.keys().next().value!)
  }
}

export const MEMORY: Slot<Memory> = { name: 'llm', create: () => new Memory() }

/** `ownScope` serves calls from outside any scope, such as `getResponse()`. */
export function scopeFor(exchange: Exchange | undefined, ownScope: Scope): Scope {
  // A request that a reset has aborted must not move the next test's script along.
  return exchange?.isAborted ? new Scope() : (scopeOf(exchange) ?? ownScope)
}
