import type { Exchange } from '../../core/exchange/exchange.ts'
import { noteDecoded } from '../../core/scope/visit.ts'
import type { Answer, AnswerCall, Piece } from './api.ts'

/** Tells the journal what the model has said so far. */
export class Transcript {
  readonly #exchange: Exchange | undefined
  readonly #said = { reasoning: '', text: '' }
  /** How many pieces of each call's input have been sent. */
  readonly #calls = new Map<AnswerCall, number>()

  constructor(exchange: Exchange | undefined) {
    this.#exchange = exchange
  }

  add({ of, text }: Piece): void {
    if (typeof of === 'string') this.#said[of] += text
    else this.#calls.set(of, (this.#calls.get(of) ?? 0) + 1)
  }

  /** `ending` says how the answer ended, once it has. */
  publish(ending?: object): void {
    const { reasoning, text } = this.#said
    const toolCalls = Array.from(this.#calls, ([{ id, name, input, pieces, output }, sent]) =>
      sent < pieces.length
        ? { id, name, partialInput: pieces.slice(0, sent).join('') }
        : { id, name, input, ...(output !== undefined && { output }) },
    )
    const response = {
      ...(reasoning && { reasoning }),
      text,
      ...(toolCalls.length > 0 && { toolCalls }),
      ...ending,
    }
    noteDecoded(this.#exchange, { response })
  }

  finish({ reasoning, text, toolCalls, finishReason, usage }: Answer): void {
    Object.assign(this.#said, { reasoning: reasoning.join(''), text: text.join('') })
    for (const call of toolCalls) this.#calls.set(call, call.pieces.length)
    this.publish({ finishReason, usage })
  }
}
