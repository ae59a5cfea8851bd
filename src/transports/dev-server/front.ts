import type { IncomingMessage, ServerResponse } from 'node:http'
import type { Http2ServerRequest } from 'node:http2'
import type { Socket } from 'node:net'
import { hiddenField } from '../../core/base/hidden-field.ts'
import { warn } from '../../core/base/log.ts'
import { hasSocketHandler } from '../../protocols/websocket/arrival.ts'
import { isLoopback } from '../bridge/address.ts'
import { refuse } from '../control/endpoints.ts'
import { controlReception, isControlUrl } from '../control/control-reception.ts'
import type { ControlAccess } from '../control/guard.ts'
import { refusalOf } from '../http-server/access.ts'
import { addressOf, localOriginOf } from '../http-server/address.ts'
import { createHttpServer, type Reception } from '../http-server/http-server.ts'
import { relayStream } from '../http-server/http2-gateway.ts'
import { printable } from '../http-server/printable.ts'
import type { Call } from '../node/http1/exchange.ts'
import { isWebSocketHandshake } from '../node/websocket/upgrade.ts'
import type { DevMock } from './dev-mock.ts'
import { isForFramework } from './framework-traffic.ts'
import { holdEarlyLoads } from './hold-html.ts'
import { injectIntoHtml } from './inject-html.ts'
import {
  forgetClearedCookies,
  isFromBrowser,
  isNavigation,
  mightAnswer,
  ownOriginCall,
  setHeaders,
  takePassedMark,
} from './own-origin.ts'
import { acceptChannel } from './page-channel.ts'
import { PageEndpoints } from './page-endpoints.ts'
import { targetOf, tunnelTo } from './page-sockets.ts'
import { isDevPath, PATHS } from './paths.ts'
import { Redirects } from './redirects.ts'

export type FrontAccess = Omit<ControlAccess, 'host'>

/** An HTTP/2 request is answered over a connection in memory, which leads back to the real one. */
const realSockets = /* @__PURE__ */ hiddenField<Socket>()

/** Stands before a dev server. It takes the requests that are standin's or a handler's. */
export class Front {
  readonly server: ReturnType<typeof createHttpServer>
  readonly #dev: DevMock
  readonly #access: FrontAccess
  readonly #endpoints: PageEndpoints
  readonly #redirects = new Redirects()
  readonly #channels = new Set<Socket>()
  readonly #warnings = new Set<string>()

  constructor(dev: DevMock, access: FrontAccess, hasPanel: boolean) {
    this.#dev = dev
    this.#access = access
    this.#endpoints = new PageEndpoints(dev, hasPanel)
    this.server = createHttpServer(this.#receive)
  }

  /** For the events `request` and `upgrade`. Says whether the framework is to hear nothing of it. */
  takes(event: string, incoming: IncomingMessage, ...rest: unknown[]): boolean {
    const url = addressOf(incoming)
    if (!url) return false
    const isHandshake = event === 'upgrade' && isWebSocketHandshake(incoming)
    if (isHandshake && url.pathname === PATHS.channel && !this.#refusalOf(url, incoming)) {
      this.#openChannel(url, incoming, rest[0] as Socket)
    } else if (isControlUrl(url) || this.#isForHandlers(url, incoming)) {
      this.#handOver(event, incoming, rest)
    } else {
      if (event === 'request') this.addScripts(rest[0] as ServerResponse)
      return false
    }
    return true
  }

  /** Has the page start the relay, if this response turns out to be a page. */
  addScripts(outgoing: ServerResponse): void {
    const { req: incoming } = outgoing
    const url = addressOf(incoming)
    if (!url || !isNavigation(incoming) || isForFramework(url, incoming.headers)) return
    forgetClearedCookies(this.#dev.forServer, url, incoming)
    // The page has to come whole and as text, and not from the browser's cache.
    const edits = {
      'accept-encoding': 'identity',
      'if-none-match': null,
      'if-modified-since': null,
    }
    setHeaders(incoming, edits)
    // Only a browser sends this, and only to an origin that can have a worker.
    const holdUntil = 'sec-fetch-dest' in incoming.headers ? holdEarlyLoads(outgoing) : undefined
    injectIntoHtml(outgoing, (nonce) => {
      const { tags, opened } = this.#endpoints.newGate(nonce)
      holdUntil?.(opened)
      return tags
    })
  }

  /** A page that is still open connects again, to whichever server is there by then. */
  close(): void {
    for (const socket of this.#channels) socket.destroy()
  }

  #isForHandlers(url: URL, incoming: IncomingMessage): boolean {
    if (takePassedMark(incoming)) return false
    const refusal = this.#refusalOf(url, undefined)
    if (refusal)
      return (this.#warnOnce(`Pages of ${url.origin} are not mocked. ${refusal}.`), false)
    this.#dev.noteOwnOrigin(url.origin)
    if (incoming.socket.localPort) this.#dev.noteOwnOrigin(localOriginOf(incoming.socket))
    if (isForFramework(url, incoming.headers)) return false
    if (isNavigation(incoming) && !this.#dev.startOptions.navigations) return false
    return mightAnswer(this.#dev.forOwnOrigin(url.origin), url, incoming)
  }

  #handOver(event: string, incoming: IncomingMessage, rest: unknown[]): void {
    if (incoming.httpVersionMajor < 2) return void this.server.emit(event, incoming, ...rest)
    const { stream, headers } = incoming as unknown as Http2ServerRequest
    // Node's own response object, which nobody will use, would send trailers a second time.
    stream.removeAllListeners('wantTrailers')
    relayStream(stream, headers, (socket) => {
      realSockets.set(socket, stream.session!.socket)
      this.server.emit('connection', socket)
    })
  }

  #openChannel(url: URL, incoming: IncomingMessage, socket: Socket): void {
    this.#channels.add(socket.once('close', () => this.#channels.delete(socket)))
    this.#endpoints.openGate(url.searchParams.get('page')!)
    void acceptChannel(this.#dev, url.origin, incoming, socket)
  }

  readonly #receive: Reception = (url, incoming, outgoing) => {
    const dev = this.#dev
    const socket = realSockets.get(incoming.socket) ?? incoming.socket
    const mock = dev.forPage(url.origin)
    if (!isControlUrl(url)) {
      const call = ownOriginCall(dev.forOwnOrigin(url.origin), url, incoming, socket)
      if (!isFromBrowser(incoming) || isNavigation(incoming)) return call
      return { ...call, ask: this.#redirects.leadingBack(call.ask, mock, url.origin) }
    }
    if (!isDevPath(url.pathname)) {
      const access = { ...this.#access, host: isLocal(incoming, socket) ? 'localhost' : '0.0.0.0' }
      const answer = (request: Request): Promise<Response> => dev.control.answer(request)
      return controlReception(answer, access, undefined)(url, incoming, outgoing)
    }
    const refusal = this.#refusalOf(url, incoming)
    if (refusal) return answering(url, async () => refuse(403, refusal))
    const followed = url.pathname === PATHS.redirect && this.#redirects.follow(url, incoming, mock)
    if (followed) return followed
    // Only for a URL that a handler is declared for, so that this is no proxy to anywhere.
    const target = url.pathname === PATHS.socket && isWebSocketHandshake(incoming) && tryTarget(url)
    if (target && hasSocketHandler(mock, target)) return tunnelTo(target, mock, incoming, url)
    return answering(url, (request) => this.#endpoints.answer(request))
  }

  /** With no `incoming`, only the host name is judged. */
  #refusalOf(url: URL, incoming: IncomingMessage | undefined): string | undefined {
    const access = { ...this.#access, host: undefined, cors: [] }
    const refusal = refusalOf(url, undefined, access, [])
    const origin = incoming?.headers.origin
    const isForeign = origin !== undefined && origin.replace(/^\w+:\/\//, '') !== url.host
    return refusal ?? (isForeign ? 'Only the pages of this server may ask' : undefined)
  }

  #warnOnce(message: string): void {
    if (!this.#warnings.has(message)) warn(printable(message))
    if (this.#warnings.size < 100) this.#warnings.add(message)
  }
}

function tryTarget(url: URL): URL | undefined {
  try {
    return targetOf(url)
  } catch {
    return undefined
  }
}

/** A framework's own proxy connects from this machine, and names the client in a header. */
function isLocal({ headers }: IncomingMessage, { remoteAddress }: Socket): boolean {
  const forwarded = String(headers['x-forwarded-for'] ?? '').split(/\s*,\s*/)
  return [remoteAddress, ...forwarded].every((address) => !address || isLoopback(address))
}

function answering(
  url: URL,
  answer: (request: Request) => Promise<Response>,
): Omit<Call, 'method'> {
  return {
    origin: url.origin,
    ask: async (request) => ({ type: 'respond', response: await answer(request.createRequest()) }),
    startReal(): never {
      throw new Error('The paths of standin send nothing on.')
    },
  }
}
