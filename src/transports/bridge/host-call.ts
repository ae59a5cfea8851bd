import { StandinError } from '../../core/base/errors.ts'
import { web } from '../../core/base/platform.ts'
import { truncatedResponse } from '../../core/exchange/fault.ts'
import type { IncomingRequest } from '../../core/exchange/incoming-request.ts'
import type { Fail, Pass, Verdict } from '../../core/exchange/network.ts'
import { redactUrl } from '../../core/http/redaction.ts'
import { RETAINED_BYTES } from '../../core/http/replayable-stream.ts'
import { linesOf } from '../node/mocked-message.ts'
import type { Tunnel } from '../node/websocket/upgrade.ts'
import { Channel } from './channel.ts'
import type { Outflow } from './flow.ts'
import {
  BRIDGE_VERSION,
  fromWireError,
  responseOf,
  type Messages,
  type WireVerdict,
} from './protocol.ts'
import { bodyOf, uploadOf } from './upload.ts'
import type { Wire } from './wire.ts'

type Of<Type> = Extract<WireVerdict, { type: Type }>

/** The process that has the handlers. */
export interface Host {
  readonly token: string
  /** It completes "the bridge to …". */
  readonly name: string
  /** What to do if it has gone. */
  readonly advice: string
  connect(): Wire
}

interface CallOptions {
  /** Puts the request to the servers that listen in this process, if there are any. */
  readonly askOwn?: (() => Promise<Verdict>) | undefined
  readonly isToItself?: boolean
  readonly page?: Messages['request']['page']
}

/** Wide, so that a process need not stay alive for the journal's sake. */
const WINDOW_BYTES = RETAINED_BYTES / 2

/** For a request that both the host's handlers and those of this process or page have let through. */
export function watchedByBoth(hosts: Pass, own: Pass | undefined): Pass {
  const headerEdits = new Map([...hosts.headerEdits, ...(own?.headerEdits ?? [])])
  const pass: Pass = { type: 'pass', headerEdits, bypassed: hosts.bypassed }
  if (!hosts.observe) return { ...own, ...pass }
  const observe = (real?: Response): void => {
    own?.observe?.(real?.clone())
    hosts.observe?.(real)
  }
  return { ...pass, observe }
}

/** One request of this process or page, on its way to the handlers in another. */
export class HostCall {
  readonly #host: Host
  readonly #incoming: IncomingRequest
  /** Held on to, or its signal would stop following the client's. */
  readonly #request: Request
  readonly #channel: Channel
  readonly #upload: Outflow | undefined
  #ownVerdict: Verdict | undefined

  constructor(
    host: Host,
    incoming: IncomingRequest,
    { askOwn, isToItself = false, page }: CallOptions,
  ) {
    const { method, url } = (this.#incoming = incoming)
    const { headers, signal } = (this.#request = incoming.createRequest())
    const body = bodyOf(this.#request)
    this.#host = host
    const channel = (this.#channel = new Channel(host.connect(), () => this.#lost('has closed')))
    channel.send('request', {
      version: BRIDGE_VERSION,
      token: host.token,
      method,
      url,
      lines: linesOf(headers),
      hasBody: body !== null,
      hasOwnMocks: askOwn !== undefined,
      isToItself,
      page,
    })
    const upload = body && uploadOf(body, incoming, channel.next('reading'))
    this.#upload = upload ? channel.outflow('request', upload, WINDOW_BYTES) : undefined
    signal.addEventListener('abort', () => channel.close())
    if (signal.aborted) channel.close()
    if (askOwn) void this.#awaitOffer(askOwn)
  }

  /** It never rejects, and never lets a request out unless the host has said so. */
  async verdict(): Promise<Verdict | Tunnel> {
    const verdict = await this.#channel.next('verdict')
    switch (verdict?.type) {
      case 'respond':
        return this.#respond(verdict)
      case 'pass':
        return this.#pass(verdict)
      case 'upgrade':
        return this.#tunnel()
      case 'truncate': {
        void this.#finish()
        const response = truncatedResponse(new TypeError('terminated'))
        return { type: 'respond', response, fault: 'truncated' }
      }
      case 'fail': {
        void this.#finish()
        const [error, cause] = [verdict.error, verdict.cause].map(fromWireError)
        return { type: 'fail', error, cause, fault: verdict.fault }
      }
      case 'refused':
        return this.#fail(`refused it: ${verdict.reason}`)
      default:
        return this.#failAsClosed()
    }
  }

  async #awaitOffer(askOwn: () => Promise<Verdict>): Promise<void> {
    if (!(await this.#channel.next('offer'))) return
    this.#ownVerdict = await askOwn()
    this.#channel.send('taken', this.#ownVerdict.type !== 'pass')
  }

  async #respond({ head, isWhole, hasTrailers }: Of<'respond'>): Promise<Verdict> {
    const inflow = head.hasBody ? this.#channel.inflow('response') : undefined
    const trailers = hasTrailers ? this.#channel.next('trailers') : undefined
    void this.#finish(inflow?.done.then(() => (inflow.isComplete ? trailers : undefined)))
    let body: BodyInit | null = inflow?.stream ?? null
    try {
      if (body && isWhole) body = await new web.Response(body).arrayBuffer()
    } catch {
      return this.#failAsClosed()
    }
    const response = responseOf(head, body, trailers && (async () => (await trailers) ?? []))
    return { type: 'respond', response }
  }

  #pass({ headerEdits, bypassed, isObserved }: Of<'pass'>): Verdict {
    const own = this.#ownVerdict
    const report = (real?: Response): void => void this.#finish(isObserved && this.#report(real))
    if (own && own.type !== 'pass') {
      report()
      return own
    }
    if (!isObserved) report()
    const observe = isObserved ? report : undefined
    return watchedByBoth(
      { type: 'pass', headerEdits: new Map(headerEdits), bypassed, observe },
      own,
    )
  }

  #report(real: Response | undefined): Promise<boolean> | undefined {
    this.#channel.release()
    if (!real) return void this.#channel.send('real', null)
    const { status, statusText, headers, body } = real
    this.#channel.send('real', { status, statusText, lines: linesOf(headers), hasBody: !!body })
    return body ? this.#channel.outflow('real', body, WINDOW_BYTES).done : undefined
  }

  #tunnel(): Tunnel {
    return {
      type: 'respond',
      response: responseOf({ status: 101, statusText: '', lines: [], hasBody: false }, null),
      splice: (socket) =>
        void this.#finish(this.#channel.splice(socket, 'from-client', 'to-client')),
    }
  }

  /** Hangs up once `work` and the upload are done. An upload that nobody reads holds no process. */
  async #finish(work?: unknown): Promise<void> {
    await work
    this.#channel.release()
    await this.#upload?.done
    this.#channel.close()
  }

  #failAsClosed(): Fail {
    return this.#fail(`has closed. ${this.#host.advice}`)
  }

  #fail(what: string): Fail {
    if (this.#request.signal.aborted) return { type: 'fail' }
    const error = this.#lost(what)
    // Printed too, because the app may swallow it and no test is there to be told.
    console.error(error.message)
    return { type: 'fail', error }
  }

  #lost(what: string): StandinError {
    const { method, url } = this.#incoming
    const message = `${method} ${redactUrl(url)} failed, because the bridge to ${this.#host.name} ${what}.`
    return new StandinError('ERR_STANDIN_BRIDGE', message)
  }
}
