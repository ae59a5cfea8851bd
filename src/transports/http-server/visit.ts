import type { ClientRequest, IncomingMessage, ServerResponse } from 'node:http'
import { messageOf, StandinError } from '../../core/base/errors.ts'
import { dispatch } from '../../core/dispatch/dispatch.ts'
import { abandon, type Pass, type Verdict } from '../../core/exchange/network.ts'
import { applyHeaderEdits } from '../../core/http/headers.ts'
import { HttpResponse } from '../../core/http/http-response.ts'
import { redactUrl } from '../../core/http/redaction.ts'
import { failuresOf } from '../../core/scope/failures.ts'
import type { Scope } from '../../core/scope/scope.ts'
import type { Call } from '../node/http1/exchange.ts'
import type { ParsedRequest } from '../node/parsed-request.ts'
import type { HeaderLines } from '../node/raw-headers.ts'
import { isWebSocketHandshake } from '../node/websocket/upgrade.ts'
import { refusalOf } from './access.ts'
import { localOriginOf } from './address.ts'
import { consult, type Finding } from './consult.ts'
import { isPreflight, withCors } from './cors.ts'
import type { Reception } from './http-server.ts'
import { keepLocal } from './local-head.ts'
import { observed } from './observed.ts'
import { originsOf, type Origins } from './origins.ts'
import { problem } from './problem.ts'
import type { Log, Site } from './site.ts'
import { sendTo } from './upstream.ts'

/** One request to the port, from its arrival to its line in the log. */
export class Visit {
  readonly call: ReturnType<Reception>
  readonly #site: Site
  readonly #url: URL
  readonly #incoming: IncomingMessage
  readonly #scope: Scope
  readonly #mocked: Origins
  /** The origins that the request may stand for, the likeliest first. */
  readonly #origins: readonly string[]
  readonly #refusal: string | undefined
  readonly #log: Log | undefined

  constructor(site: Site, url: URL, incoming: IncomingMessage, outgoing: ServerResponse) {
    this.#site = site
    this.#url = url
    this.#incoming = incoming
    this.#scope = site.mock.scope()
    this.#mocked = originsOf(site.mock)
    const origins = this.#mocked.of(incoming.method!, url, isWebSocketHandshake(incoming))
    this.#origins = origins
    const known = this.#mocked.named.concat(site.proxy?.origin ?? [])
    this.#refusal = refusalOf(url, incoming.headers.origin, site.access, known)
    this.#log = site.startLog?.(incoming.method!, url)
    outgoing.once('close', () => this.#log?.write(undefined, 'the client left'))
    this.call = {
      origin: origins[0],
      ask: (request, decide = dispatch) => this.#ask(request as ParsedRequest, decide),
      startReal: (head) => this.#startReal(head),
      editHead: (lines) => this.#editHead(lines),
      onUnreachable: (error) => this.#unreachable(error),
    }
  }

  async #ask(request: ParsedRequest, decide: typeof dispatch): Promise<Verdict> {
    const { mock, access, proxy, aroundHandlers = (_, work) => work() } = this.#site
    if (this.#refusal) {
      const note = `refused. ${this.#refusal}`
      return this.#respond(this.#problem(403, `The request was ${note}`), note)
    }
    if (access.cors !== 'off' && isPreflight(this.#incoming)) {
      return this.#respond(new HttpResponse(null, { status: 204 }), 'preflight')
    }
    const onMiss = proxy ? undefined : (why: string) => this.#fail(this.#forPort(why))
    const question = { request, otherOrigins: this.#origins.slice(1), decide, onMiss }
    const detour = { standsFor: this.#standsFor, local: localOriginOf(this.#incoming.socket) }
    const finding = await aroundHandlers(detour, () => consult(mock, question))
    return finding.verdict.type === 'pass'
      ? this.#pass(request, finding.verdict, finding)
      : this.#conclude(finding.verdict, finding)
  }

  #conclude(verdict: Exclude<Verdict, Pass>, { handler, isMiss }: Finding): Verdict {
    const author =
      handler?.info?.header ?? (isWebSocketHandshake(this.#incoming) ? 'WebSocket' : 'the mocks')
    if (verdict.type === 'respond') {
      this.#log?.write(
        verdict.response.status,
        verdict.fault ? `${author}, ${verdict.fault}` : author,
      )
    } else if (isMiss) {
      const message = `${this.#forPort(messageOf(verdict.error))}\n${this.#site.noProxyAdvice}`
      const allowed = this.#mocked.methodsInPlaceOf(this.#incoming.method!, this.#url)
      const response = this.#problem(allowed.length > 0 ? 405 : 404, message)
      if (allowed.length > 0) response.headers.set('allow', allowed.join(', '))
      return this.#respond(response, 'no handler')
    } else if (verdict.error instanceof StandinError && handler) {
      return this.#respond(this.#problem(404, verdict.error.message), `${author}, refused`)
    } else {
      this.#log?.write(undefined, `${author}, ${verdict.fault ?? 'network error'}`)
    }
    return verdict
  }

  async #pass(request: ParsedRequest, pass: Pass, { handler }: Finding): Promise<Verdict> {
    const { proxy, noProxyAdvice } = this.#site
    if (proxy && (!proxy.record || isWebSocketHandshake(this.#incoming))) return pass
    if (!proxy?.record) {
      abandon(pass)
      const cause = handler ? `The handler ${handler.info?.header}` : 'The mocks'
      this.#fail(
        `${cause} left ${request.method} ${redactUrl(request.url)} to the real server. ${noProxyAdvice}`,
      )
      const message = `${cause} left this request to the real server. ${noProxyAdvice}`
      return this.#respond(this.#problem(404, message), 'passed, with no proxy')
    }
    try {
      const real = request.createRequest(proxy.origin + this.#incoming.url)
      applyHeaderEdits(real.headers, pass.headerEdits)
      const answer = await proxy.record(real)
      return 'reason' in answer
        ? this.#respond(this.#problem(answer.status, answer.reason), answer.reason)
        : this.#respond(observed(pass, request.url, answer), 'recorded')
    } catch (error) {
      return { type: 'respond', response: this.#unreachable(error as Error) }
    } finally {
      // If no real response has been shown by now, none will come.
      abandon(pass)
    }
  }

  /** Fails `verify()`. The client has had a 404, and may well say nothing of it. */
  #fail(message: string): void {
    const { mock, onFailure } = this.#site
    // A browser asks for the icon by itself.
    if (mock.settings.onUnhandledRequest === 'bypass' || this.#url.pathname === '/favicon.ico')
      return
    failuresOf(this.#scope).add({ message })
    onFailure?.(message)
  }

  /** The advice for a miss is for mocks inside an app. Here a port changes, and nothing is let through. */
  #forPort(explanation: string): string {
    return explanation.replace(`("${this.#url.origin}/`, '("/').replace(/ To allow the [^\n]*$/, '')
  }

  #startReal(head: Parameters<Call['startReal']>[0]): ClientRequest {
    const { proxy, noProxyAdvice } = this.#site
    if (!proxy) throw new Error(`There is no real server to connect to. ${noProxyAdvice}`)
    const log = ({ statusCode }: IncomingMessage): void => this.#log?.write(statusCode, 'proxied')
    return sendTo(proxy.origin)(head).once('response', log).once('upgrade', log)
  }

  #unreachable(error: Error): Response {
    const { code, message } = (error.cause ?? error) as NodeJS.ErrnoException
    const reason = `${this.#site.proxy?.origin} gave no answer: ${message || code}`
    this.#log?.write(502, reason)
    return this.#problem(502, `${reason}. Check that it is running, and what --proxy says.`)
  }

  #editHead(lines: HeaderLines): HeaderLines {
    const local = keepLocal(lines, this.#url.origin, this.#standsFor)
    return this.#site.access.cors === 'off' || this.#refusal
      ? local
      : withCors(local, this.#incoming)
  }

  readonly #standsFor = (origin: string): boolean =>
    this.#mocked.includes(origin) ||
    origin === this.#site.proxy?.origin ||
    origin === this.#url.origin

  #respond(response: Response, note: string): Verdict {
    this.#log?.write(response.status, note)
    return { type: 'respond', response }
  }

  #problem(status: number, message: string): Response {
    return problem(status, message, this.#incoming.headers.accept)
  }
}
