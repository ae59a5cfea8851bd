import type { DescMethod, JsonValue } from '@bufbuild/protobuf'
import { Code, type ConnectError } from '@connectrpc/connect'
import type { Decoded } from '../../core/scope/visit.ts'
import { givesStream, takesStream } from './mocked-method.ts'

/** In each direction, so that a stream which never ends does not fill the memory. */
const MOST_MESSAGES = 1000

/** What the journal shows of a call: a message for each side, or a list where that side streams. */
export class Transcript {
  readonly #requests: JsonValue[] | undefined
  readonly #replies: JsonValue[] | undefined
  readonly #note: (reading: Partial<Decoded>) => void

  constructor(method: DescMethod, note: (reading: Partial<Decoded>) => void) {
    this.#requests = takesStream(method) ? [] : undefined
    this.#replies = givesStream(method) ? [] : undefined
    this.#note = note
    note({ request: this.#requests, response: this.#replies })
  }

  addRequest(message: JsonValue): void {
    this.#add('request', this.#requests, message)
  }

  addReply(message: JsonValue): void {
    this.#add('response', this.#replies, message)
  }

  addStatus({ code, rawMessage }: ConnectError): void {
    const status = { '@status': Code[code] ?? code, message: rawMessage }
    this.#replies?.push(status)
    this.#note({ response: this.#replies ?? status })
  }

  #add(side: keyof Decoded, list: JsonValue[] | undefined, message: JsonValue): void {
    if (list && list.length >= MOST_MESSAGES) return
    list?.push(message)
    this.#note({ [side]: list ?? message })
  }
}
