import { logError } from '../../../core/base/log.ts'
import type { Network, Pass } from '../../../core/exchange/network.ts'
import { redactUrl } from '../../../core/http/redaction.ts'
import {
  transferablesOf,
  type Decision,
  type PageMessage,
  type Passing,
  type RequestHead,
  type WireResponse,
  type WorkerMessage,
} from '../protocol.ts'
import { listFrames } from './frames.ts'
import { RelayedRequest } from './relayed-request.ts'
import { fromWire, toWire } from './wire-response.ts'

/** The longest that a copy may hold open a connection whose caller may have cancelled unseen. */
const COPY_PATIENCE_MILLISECONDS = 2000

/** How one relayed request is to be answered. */
export interface Reception {
  readonly network: Network
  /** Aborts when the caller gives up. */
  readonly signal?: AbortSignal | undefined
  /** Aborts when the caller stops reading the response. Only the page's own calls have one. */
  readonly cancelled?: AbortSignal | undefined
  /** Awaited before the handlers are asked. */
  onBody?(bytes: number): void | Promise<void>
}

export interface RelayHooks {
  /** Called in the order in which requests were made. `isOwn` is false for a frame's or a worker's. */
  receive(head: RequestHead, isOwn: boolean): Reception
  adopt(clientId: string): void
  /** Keeps the worker running until the returned function is called. */
  keepAwake(): () => void
}

/** Answers the requests that one run of the worker sends over a port. */
export class Relay {
  readonly #port: MessagePort
  readonly #hooks: RelayHooks
  readonly #awaitingBody = new Map<number, (body: ArrayBuffer) => void>()
  readonly #observers = new Map<number, (response?: WireResponse) => void>()

  constructor(port: MessagePort, hooks: RelayHooks) {
    this.#port = port
    this.#hooks = hooks
    port.onmessage = ({ data }) => void this.#onMessage(data)
  }

  send(message: PageMessage, transfer: Transferable[] = []): void {
    this.#port.postMessage(message, transfer)
  }

  async #onMessage(message: WorkerMessage): Promise<void> {
    switch (message.type) {
      case 'request':
        return this.#answer(message)
      case 'body':
        return take(this.#awaitingBody, message.id)?.(message.body)
      case 'observed':
        return take(this.#observers, message.id)?.(message.response)
      case 'list-frames':
        return this.send({ type: 'reply', id: message.id, reply: await listFrames() })
      case 'adopt':
        return this.#hooks.adopt(message.clientId)
    }
  }

  async #answer({ id, head, hasBody, isOwn }: WorkerMessage & { type: 'request' }): Promise<void> {
    const reception = this.#hooks.receive(head, isOwn)
    const { network, signal, onBody } = reception
    const body = hasBody
      ? await new Promise<ArrayBuffer>((resolve) => this.#awaitingBody.set(id, resolve))
      : undefined
    const release = this.#hooks.keepAwake()
    const reply = (decision: Decision, transfer?: Transferable[]): void =>
      this.send({ type: 'reply', id, reply: decision }, transfer)

    try {
      if (body) await onBody?.(body.byteLength)
      const verdict = await network(new RelayedRequest(head, body, signal))
      if (verdict.type === 'respond') {
        const response = await toWire(verdict.response, head, signal, release)
        return reply({ type: 'respond', response }, transferablesOf(response))
      }
      const isRefused = verdict.type === 'fail' || signal?.aborted
      if (isRefused && verdict.type === 'pass') verdict.observe?.()
      reply(isRefused ? { type: 'fail' } : this.#pass(id, verdict, reception))
    } catch (error) {
      logError(`The response to ${head.method} ${redactUrl(head.url)} could not be sent.`, error)
      reply({ type: 'fail' })
    }
    release()
  }

  #pass(id: number, { headerEdits, observe }: Pass, reception: Reception): Passing {
    const { signal, cancelled } = reception
    signal?.addEventListener('abort', () => this.send({ type: 'abort', id }))
    const onReal = (real?: WireResponse): void => {
      const stop = cancelled ?? AbortSignal.timeout(COPY_PATIENCE_MILLISECONDS)
      observe?.(real && fromWire(real, [signal, stop]))
    }
    if (observe) this.#observers.set(id, onReal)
    return { type: 'pass', headerEdits: [...headerEdits], abortable: !!signal, observed: !!observe }
  }
}

function take<Value>(map: Map<number, Value>, id: number): Value | undefined {
  const value = map.get(id)
  map.delete(id)
  return value
}
