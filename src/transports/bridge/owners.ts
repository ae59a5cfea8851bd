// In a server that tests share, each incoming request says by a cookie which test it belongs to.
import type { AsyncLocalStorage } from 'node:async_hooks'
import type { EventEmitter } from 'node:events'
import type { IncomingMessage, ServerResponse } from 'node:http'
import { builtin } from '../node/builtins.ts'
import { toLines } from '../node/raw-headers.ts'
import { patch } from '../patch.ts'
import { isLoopback } from './address.ts'
import { bridgeIn, linesWithoutBridge, withoutBridge } from './cookie.ts'
import { BRIDGE_VERSION, HOOK_PROBE } from './protocol.ts'

export interface Owner {
  /** As the cookie has it, unchecked. */
  readonly address: string
  /** The port of this process that the request came to. */
  readonly port: number | undefined
}

const REQUEST_EVENTS = new Set<unknown>(['request', 'checkContinue', 'upgrade'])

/** Gives a function that tells who caused the code that is running now. */
export function followOwners(): () => Owner | undefined {
  const storage = new (builtin('async_hooks').AsyncLocalStorage)<Owner>()
  // The servers of `node:http`, `node:https` and `node:http2` all inherit from this one.
  const { prototype } = builtin('net').Server
  const inherited = Object.getPrototypeOf(prototype) as EventEmitter
  const own = Object.hasOwn(prototype, 'emit') ? prototype.emit : undefined
  patch(prototype as EventEmitter, 'emit', function (this: EventEmitter, event, ...args) {
    const emit = (): boolean => Reflect.apply(own ?? inherited.emit, this, [event, ...args])
    const owner = REQUEST_EVENTS.has(event) ? takeOwner(args[0]) : undefined
    if (!owner) return emit()
    keepContext(args[0], storage, owner)
    return storage.run(owner, emit)
  })
  builtin('diagnostics_channel').subscribe('http.server.request.start', answerProbe)
  return () => storage.getStore()
}

/** Takes the cookie off the request, so that the app cannot pass it on. */
function takeOwner(request: IncomingMessage | undefined): Owner | undefined {
  const cookies = request?.headers?.cookie
  const address = bridgeIn(cookies)
  // Another machine must not be able to send this process to a port of its choosing.
  if (address === undefined || !request || !isLoopback(request.socket.remoteAddress))
    return undefined

  // These two first: Node derives them from as many raw lines as it has counted.
  const rest = withoutBridge(cookies!)
  for (const [headers, value] of [
    [request.headers, rest],
    [request.headersDistinct ?? {}, [rest]],
  ] as const) {
    if (rest) Object.assign(headers, { cookie: value })
    else delete headers.cookie
  }
  request.rawHeaders.splice(0, Infinity, ...linesWithoutBridge(toLines(request.rawHeaders)).flat())
  return { address, port: request.socket.localPort }
}

/** A body's events come from the socket, whose context is not the request's. */
function keepContext(request: EventEmitter, storage: AsyncLocalStorage<Owner>, owner: Owner): void {
  const emit = request.emit.bind(request)
  request.emit = (event, ...args) => storage.run(owner, () => emit(event, ...args))
}

/** Node answers an expectation that it does not know with a 417, and the app sees nothing. */
function answerProbe(message: unknown): void {
  const { request, response } = message as { request: IncomingMessage; response: ServerResponse }
  if (request.headers.expect === HOOK_PROBE) response.setHeader(HOOK_PROBE, BRIDGE_VERSION)
}
