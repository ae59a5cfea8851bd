import type { ClientRequest, IncomingMessage, ServerResponse } from 'node:http'
import { messageOf, StandinError } from '../../../core/base/errors.ts'
import { dispatch } from '../../../core/dispatch/dispatch.ts'
import type { Mock } from '../../../core/dispatch/mock.ts'
import type { Pass, Verdict } from '../../../core/exchange/network.ts'
import { applyHeaderEdits } from '../../../core/http/headers.ts'
import { HttpResponse } from '../../../core/http/http-response.ts'
import type { Recorder } from '../../../sources/har/recorder.ts'
import { Unrecordable, type Obstacle } from '../../../sources/har/unrecordable.ts'
import { localOriginOf } from '../../../transports/http-server/address.ts'
import type { Reception } from '../../../transports/http-server/http-server.ts'
import { sendTo } from '../../../transports/http-server/upstream.ts'
import type { Call } from '../../../transports/node/http1/exchange.ts'
import type { ParsedRequest } from '../../../transports/node/parsed-request.ts'
import type { HeaderLines } from '../../../transports/node/raw-headers.ts'
import { isWebSocketHandshake } from '../../../transports/node/websocket/upgrade.ts'
import type { ServeOptions } from '../options.ts'
import { refusalOf } from './access.ts'
import { detours } from './bypasses.ts'
import { consult, type Finding } from './consult.ts'
import { isPreflight, withCors } from './cors.ts'
import { keepLocal } from './local-head.ts'
import { LogLine } from './log-line.ts'
import type { Origins } from './origins.ts'
import { problem } from './problem.ts'

/** What all requests share. */
export interface Site {
  readonly options: ServeOptions
  readonly mock: Mock
  readonly origins: Origins
  readonly recorder: Recorder | undefined
}

const NO_PROXY = 'Nothing leaves this server unless it is started with --proxy <origin>.'

const WAYS_OUT: Record<Obstacle, string> = {
  'large-body': 'Answer it with a handler, or leave --record out.',
  'compressed-body': 'Answer it with a handler, or leave --record out.',
  'redacted-credential': 'Record to a new file, with no recording being served.',
}

/** One request to the port, from its arrival to its line in the log. */
export class Visit {
  readonly call: ReturnType<Reception>
  readonly #site: Site
  readonly #url: URL
  readonly #incoming: IncomingMessage
  readonly #origins: readonly string[]
  readonly #refusal: string | undefined
  readonly #log: LogLine

  constructor(site: Site, url: URL, incoming: IncomingMessage, outgoing: ServerResponse) {
    const origins = site.origins.of(incoming.method!, url, isWebSocketHandshake(incoming))
    this.#site = site
    this.#url = url
    this.#incoming = incoming
    this.#origins = origins
    this.#refusal = refusalOf(url, incoming.headers.origin, site.options, site.origins.named)
    this.#log = new LogLine(incoming.method!, url)
    outgoing.once('close', () => this.#log.write(undefined, 'the client left'))
    this.call = {
      origin: origins[0],
      ask: (request, decide = dispatch) => this.#ask(request as ParsedRequest, decide),
      startReal: (head) => this.#startReal(head),
      editHead: (lines) => this.#editHead(lines),
      onUnreachable: (error) => this.#unreachable(error),
    }
  }

  async #ask(request: ParsedRequest, decide: typeof dispatch): Promise<Verdict> {
    const { mock, options } = this.#site
    if (this.#refusal) {
      const note = `refused. ${this.#refusal}`
      return this.#respond(this.#problem(403, `The request was ${note}`), note)
    }
    if (options.cors !== 'off' && isPreflight(this.#incoming)) {
      return this.#respond(new HttpResponse(null, { status: 204 }), 'preflight')
    }
    const otherOrigins = this.#origins.slice(1)
    const question = { request, otherOrigins, decide, hasProxy: Boolean(options.proxy) }
    const detour = { standsFor: this.#standsFor, local: localOriginOf(this.#incoming.socket) }
    const finding = await detours.run(detour, () => consult(mock, question))
    return finding.verdict.type === 'pass'
      ? this.#pass(request, finding.verdict, finding)
      : this.#conclude(finding.verdict, finding)
  }

  #conclude(verdict: Exclude<Verdict, Pass>, { handler, isMiss }: Finding): Verdict {
    const author = handler?.info?.header ?? 'WebSocket'
    if (verdict.type === 'respond') {
      this.#log.write(
        verdict.response.status,
        verdict.fault ? `${author}, ${verdict.fault}` : author,
      )
    } else if (isMiss) {
      // The advice is for mocks inside an app: here a port changes, and nothing is let through.
      const explanation = messageOf(verdict.error)
        .replace(`("${this.#url.origin}/`, '("/')
        .replace(/ To allow the [^\n]*$/, '')
      return this.#respond(this.#problem(404, `${explanation}\n${NO_PROXY}`), 'no handler')
    } else if (verdict.error instanceof StandinError && handler) {
      return this.#respond(this.#problem(404, verdict.error.message), `${author}, refused`)
    } else {
      this.#log.write(undefined, `${author}, ${verdict.fault ?? 'network error'}`)
    }
    return verdict
  }

  async #pass(request: ParsedRequest, pass: Pass, { handler }: Finding): Promise<Verdict> {
    const { options, recorder } = this.#site
    if (!options.proxy) {
      const cause = handler ? `The handler ${handler.info?.header}` : 'The mocks'
      const message = `${cause} left this request to the real server. ${NO_PROXY}`
      return this.#respond(this.#problem(404, message), 'passed, with no proxy')
    }
    if (!recorder || isWebSocketHandshake(this.#incoming)) return pass
    try {
      const real = request.createRequest(options.proxy + this.#incoming.url)
      applyHeaderEdits(real.headers, pass.headerEdits)
      // A client's cache would turn the answer into a 304, which has no body to replay.
      if (/^(GET|HEAD)$/.test(real.method)) {
        for (const name of ['if-none-match', 'if-modified-since']) real.headers.delete(name)
      }
      return this.#respond(await recorder.record(real), 'recorded')
    } catch (error) {
      if (error instanceof Unrecordable) {
        const message = `Not recorded: ${error.message}. ${WAYS_OUT[error.obstacle]}`
        return this.#respond(this.#problem(502, message), message)
      }
      if (error instanceof StandinError)
        return this.#respond(this.#problem(500, error.message), error.message)
      return { type: 'respond', response: this.#unreachable(error as Error) }
    }
  }

  #startReal(head: Parameters<Call['startReal']>[0]): ClientRequest {
    const { proxy } = this.#site.options
    if (!proxy) throw new Error(`There is no real server to connect to. ${NO_PROXY}`)
    const log = ({ statusCode }: IncomingMessage): void => this.#log.write(statusCode, 'proxied')
    return sendTo(proxy)(head).once('response', log).once('upgrade', log)
  }

  #unreachable(error: Error): Response {
    const { code, message } = (error.cause ?? error) as NodeJS.ErrnoException
    const reason = `${this.#site.options.proxy} gave no answer: ${message || code}`
    this.#log.write(502, reason)
    return this.#problem(502, `${reason}. Check that it is running, and what --proxy says.`)
  }

  #editHead(lines: HeaderLines): HeaderLines {
    const { cors } = this.#site.options
    const local = keepLocal(lines, this.#url.origin, this.#standsFor)
    return cors === 'off' || this.#refusal ? local : withCors(local, this.#incoming)
  }

  readonly #standsFor = (origin: string): boolean => {
    const { origins, options } = this.#site
    return origins.includes(origin) || origin === options.proxy || origin === this.#url.origin
  }

  #respond(response: Response, note: string): Verdict {
    this.#log.write(response.status, note)
    return { type: 'respond', response }
  }

  #problem(status: number, message: string): Response {
    return problem(status, message, this.#incoming.headers.accept)
  }
}
