import type { ClientRequest, RequestOptions } from 'node:http'
import { abandon, type Verdict } from '../../../core/exchange/network.ts'
import type { Caller } from '../caller.ts'
import { DirectRequest } from '../direct-request.ts'
import { ParsedRequest } from '../parsed-request.ts'
import { toRecord } from '../raw-headers.ts'
import { shortOriginOf, type Destination } from '../socket-disguise.ts'
import { wrapMethod } from '../wrap-method.ts'
import { createOwnRequest, type Gate } from './client-request-hook.ts'
import type { Http1Connection } from './connection.ts'
import { watchOutput, watchResponse } from './direct.ts'
import { tryRequestUrl, type Call, type RelayedHead } from './exchange.ts'
import type { MemoryPool } from './memory-pool.ts'
import { atNextTurn } from './next-turn.ts'
import { announcedLength, readHead } from './request-head.ts'
import { RequestOutput } from './request-output.ts'
import { toWire } from './wire.ts'

/** Such a head needs a real parser: it is not ASCII, or it asks for more than one response. */
const UNUSUAL_HEAD = /[^\t\r\n -~]|\n(expect|upgrade):/i

/**
 * A request that waits, for one turn of the event loop at most, to learn which socket it needs.
 *
 * If it is let through in that time, it goes on to its agent's real socket, and so is exactly as it
 * would be without standin. Otherwise it gets a socket in memory, where its time limits run and its
 * body can stream. A verdict to let it through after that is carried out by a relay.
 */
export class HeldRequest {
  readonly #request: ClientRequest
  readonly #options: RequestOptions
  readonly #caller: Caller
  readonly #pool: MemoryPool
  readonly #output: RequestOutput
  readonly #destination: Destination
  readonly #origin: string
  /** Undefined until the request is at the gate, and again once it has left. */
  #waiting: { gate: Gate; onLeave(): void } | undefined
  #asked: Call['asked']

  constructor(request: ClientRequest, options: RequestOptions, caller: Caller, pool: MemoryPool) {
    this.#request = request
    this.#options = options
    this.#caller = caller
    this.#pool = pool
    this.#output = new RequestOutput(request)
    const secure = request.protocol === 'https:'
    this.#destination = { host: options.host!, port: Number(options.port), secure }
    this.#origin = shortOriginOf(this.#destination)
  }

  /** `onLeave` is called once the request is with its agent. */
  waitAt(gate: Gate, onLeave?: () => void): void {
    const cancel = atNextTurn(() => this.#stopWaiting(), gate.agent)
    this.#waiting = { gate, onLeave: () => (cancel(), onLeave?.()) }
    if (gate.isBeforeAgent && this.#willPass()) return this.#stopWaiting()
    // A server would not see a request that is still in its agent's queue, so neither may handlers.
    if (onLeave && this.#pool.isFull(gate)) return this.#stopWaiting()
    // Not at once, because a request that is destroyed in the same breath is never sent.
    this.#output.onEnd = () => void Promise.resolve().then(() => this.#askIfWhole())
    if (this.#request.writableEnded) this.#output.onEnd()
  }

  #askIfWhole(): void {
    const request = this.#waiting && !this.#request.destroyed ? this.#readWhole() : undefined
    if (!request) return this.#stopWaiting()
    const verdict = this.#caller.ask(request)
    this.#asked = { request, verdict }
    void verdict.then((reached) => this.#carryOut(reached))
  }

  #readWhole(): ParsedRequest | undefined {
    const { head } = this.#output
    const bytes = this.#output.wholeBody()
    if (!head || !bytes || UNUSUAL_HEAD.test(head)) return undefined
    const { target, lines } = readHead(head)
    const length = announcedLength(lines)
    const url = tryRequestUrl(target, this.#origin)
    if (!url || (length ?? bytes.length) !== bytes.length) return undefined
    const body = length === 0 ? undefined : bytes
    return new ParsedRequest({ method: this.#request.method, url, lines, body })
  }

  #carryOut(verdict: Verdict): void {
    if (!this.#waiting) return
    const isUntouched = verdict.type === 'pass' && verdict.headerEdits.size === 0
    // The head is written by now, so an agent that has yet to run needs a new request.
    const needsRelay = !isUntouched || this.#waiting.gate.isBeforeAgent
    if (needsRelay || this.#request.destroyed) return this.#toMemory(verdict)
    const { request: asked } = this.#asked!
    // A recording has to tell a client that gave up from a server that failed.
    if (verdict.tap)
      wrapMethod(
        this.#request,
        'destroy',
        (destroy, ...args: unknown[]) => (asked.abort(), destroy(...args)),
      )
    watchResponse(this.#request, asked.url, new DirectRequest(verdict, () => {}))
    this.#toNetwork()
  }

  #willPass(): boolean {
    const request = this.#request
    const url = tryRequestUrl(request.path, this.#origin)
    // Handlers for a WebSocket are found by other means than a request's.
    const isWebSocket =
      /\nsec-websocket-key:/i.test(this.#output.head ?? '') ||
      request.hasHeader('sec-websocket-key')
    return url !== undefined && !isWebSocket && this.#caller.willPass(request.method, url)
  }

  #stopWaiting(): void {
    if (!this.#waiting) return
    const request = this.#request
    if (!this.#willPass() || request.destroyed) return this.#toMemory()
    if (!this.#asked) watchOutput(request, this.#output, this.#origin, this.#caller)
    else {
      const watcher = new DirectRequest(this.#asked.verdict, (error) => request.destroy(error))
      watchResponse(request, this.#asked.request.url, watcher)
    }
    this.#toNetwork()
  }

  #toNetwork(): void {
    this.#leave((gate) => gate.release(this.#request))
  }

  #toMemory(verdict?: Verdict): void {
    const request = this.#request
    const asked = this.#asked
    const wire = verdict && toWire(verdict, request.method)
    const spare =
      wire &&
      !request.destroyed &&
      this.#pool.spareFor(request, this.#waiting!.gate, this.#destination)
    if (spare) {
      return this.#leave(() => {
        spare.answerUnread(request, wire)
        request.onSocket(spare.client)
      })
    }

    let isCarriedOut = false
    request.once('close', () => {
      if (!asked || isCarriedOut) return
      asked.request.abort()
      void asked.verdict.then(abandon)
    })
    const onConnection = (connection: Http1Connection, gate: Gate): void => {
      if (wire) {
        isCarriedOut = true
        return connection.answerUnread(request, wire)
      }
      connection.expect({
        method: request.method,
        origin: this.#origin,
        ask: this.#caller.ask,
        asked,
        onArrival: () => (isCarriedOut = true),
        startReal: (head) => this.#startRelay(head, gate),
      })
    }
    this.#leave((gate) =>
      this.#pool.add(request, gate, this.#destination, (given) => onConnection(given, gate)),
    )
  }

  #leave(handOver: (gate: Gate) => void): void {
    const { gate, onLeave } = this.#waiting!
    this.#waiting = undefined
    this.#output.forget()
    try {
      handOver(gate)
    } catch (error) {
      // Node would have thrown it from `request()`, which has returned by now.
      Reflect.apply(this.#request.onSocket, this.#request, [undefined, error])
    }
    onLeave()
  }

  #startRelay({ method, path, lines }: RelayedHead, gate: Gate): ClientRequest {
    const { protocol, socket: client } = this.#request
    // Only a list keeps repeated names apart, and only an object lets an agent add to it.
    const headers = Array.isArray(this.#options.headers) ? lines.flat() : toRecord(lines)
    // The first request has put these in the headers, and keeps the time itself.
    const options = {
      ...this.#options,
      method,
      path,
      headers,
      protocol,
      auth: undefined,
      setHost: false,
      timeout: undefined,
    }
    const real = createOwnRequest(options, (request) =>
      gate.release(Object.assign(request, { agent: gate.agent })),
    )
    // A socket's time limit does not run while the request waits for its agent to have one free.
    const timeout = client?.timeout
    if (timeout) real.once('socket', () => client.setTimeout(client.timeout || timeout))
    client?.setTimeout(0)
    return real
  }
}
