import { bareMessageOf } from '../../../core/base/errors.ts'
import { logError } from '../../../core/base/log.ts'
import { currentExchange } from '../../../core/exchange/current-exchange.ts'
import type { Exchange } from '../../../core/exchange/exchange.ts'
import { exchangeOf } from '../../../core/handlers/resolver-info.ts'
import { isPassthroughResponse } from '../../../core/http/passthrough.ts'
import { redactUrl } from '../../../core/http/redaction.ts'
import { failVerification } from '../../../core/scope/visit.ts'
import { listFaults, type Fault } from '../contract/fault.ts'
import { receive, requestData, type PathValues, type Received } from '../contract/request-check.ts'
import { responseFaults } from '../contract/response-check.ts'
import { isInvalidDocument } from '../document/document.ts'
import { canonical, own } from '../json.ts'
import type { Operation } from '../operation.ts'
import { PREFERENCE_FIELDS } from '../wire/negotiation.ts'
import { problemResponse } from './response.ts'

/** To be called before the first `await`. Undefined when an add-on runs the handler by itself. */
export function enclosingExchange(info: object): Exchange | undefined {
  return exchangeOf(info) ?? currentExchange()
}

/** Prints a failure, and has `verify()` throw for it. */
export function reportFailure(exchange: Exchange | undefined, message: string): void {
  logError(message)
  failVerification(exchange, { message })
}

export function describeRequest({ method, url }: Request): string {
  return `${method} ${redactUrl(url)}`
}

interface CallInit {
  readonly operation: Operation
  readonly request: Request
  readonly params: PathValues
  readonly exchange: Exchange | undefined
}

/** One request to one operation. */
export class Call implements CallInit {
  readonly operation: Operation
  readonly request: Request
  readonly params: PathValues
  readonly exchange: Exchange | undefined
  readonly received: Received
  /** The body as data, if it can be read so. */
  readonly data: unknown

  /** Runs `answer`. If the operation proves to be one that cannot be mocked, that is the answer. */
  static async run(
    init: CallInit,
    answer: (call: Call) => Promise<Response | undefined>,
  ): Promise<Response | undefined> {
    const received = await receive(init.request)
    try {
      return await answer(new Call(init, received))
    } catch (error) {
      if (!isInvalidDocument(error)) throw error
      const reason = bareMessageOf(error)
      reportFailure(init.exchange, `${describeRequest(init.request)} cannot be mocked. ${reason}`)
      return problemResponse(501, reason)
    }
  }

  private constructor(init: CallInit, received: Received) {
    this.operation = init.operation
    this.request = init.request
    this.params = init.params
    this.exchange = init.exchange
    this.received = received
    this.data = requestData(init.operation.contract(), received)
  }

  /** The same for requests that ask the same, whatever their host and the order of their query. */
  get key(): string {
    const query = [...this.received.url.searchParams]
      .filter(([name]) => !Object.values(PREFERENCE_FIELDS).includes(name))
      .map((pair) => pair.join('='))
      .sort()
    const parts = [...Object.values(this.params), ...query]
    if (this.data !== undefined) parts.push(canonical(this.data))
    return parts.join('\n')
  }

  /** SDKs ask for a stream with `stream: true`, and leave `Accept` as it always is. */
  get asksForStream(): boolean {
    return (
      own(this.data, 'stream') === true || this.received.url.searchParams.get('stream') === 'true'
    )
  }

  /** Reports a request that breaks the contract, and gives the problem to answer it with. */
  refuse(status: number, faults: readonly Fault[]): Response {
    const heading = `${describeRequest(this.request)} breaks the contract of ${this.operation.id}, so it got a ${status}:`
    reportFailure(this.exchange, listFaults(heading, faults))
    return problemResponse(status, faults.map(({ detail }) => detail).join(' '), faults)
  }

  /** Reports a hand-written response that breaks the contract. It is sent all the same. */
  async audit(response: Response): Promise<void> {
    if (response.type === 'error' || isPassthroughResponse(response)) return
    this.reportDrift(await responseFaults(this.operation, response))
  }

  reportDrift(faults: readonly Fault[]): void {
    if (faults.length === 0) return
    const heading = `The mock's answer to ${describeRequest(this.request)} breaks the contract of ${this.operation.id}:`
    reportFailure(this.exchange, listFaults(heading, faults))
  }
}
