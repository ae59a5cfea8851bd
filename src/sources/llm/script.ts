import { describeValue, StandinError } from '../../core/base/errors.ts'
import type { Scope, Slot } from '../../core/scope/scope.ts'
import { checkedReply } from './reply-check.ts'
import type { LlmAnswers, LlmResolver } from './types.ts'

/** Which resolver answers each request. What can be checked at once is checked when it is made. */
export class Script {
  readonly #resolvers: readonly LlmResolver[]
  readonly #repeats: boolean
  readonly #position: Slot<{ next: number }> = { create: () => ({ next: 0 }) }

  constructor(caller: string, answers: LlmAnswers) {
    const isList = Array.isArray(answers)
    if (answers === undefined || (isList && answers.length === 0)) {
      throw new StandinError(
        'ERR_STANDIN_INVALID_HANDLER',
        `${caller} needs a reply, a function or an array of them, but got ${isList ? 'an empty array' : describeValue(answers)}. Write () => 'Hello'.`,
      )
    }
    this.#repeats = !isList
    this.#resolvers = Array.from(isList ? answers : [answers], (turn: unknown, position) => {
      if (typeof turn === 'function') return turn as LlmResolver
      const subject = isList ? `the reply at index ${position}` : 'the reply'
      const reply = checkedReply(`${subject} of ${caller}`, turn)
      return () => reply
    })
  }

  get length(): number {
    return this.#resolvers.length
  }

  /** Undefined once a list has run out. Repeating its last turn could keep a tool loop going for ever. */
  next(scope: Scope): LlmResolver | undefined {
    return this.#resolvers[this.#repeats ? 0 : scope.get(this.#position).next++]
  }
}
