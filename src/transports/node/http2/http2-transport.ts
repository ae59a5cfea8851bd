import type { ClientHttp2Session, ClientHttp2Stream, SecureClientSessionOptions } from 'node:http2'
import type { Socket } from 'node:net'
import { patch } from '../../patch.ts'
import { brokenHook } from '../broken-hook.ts'
import { builtin } from '../builtins.ts'
import type { CaptureCaller } from '../caller.ts'
import { isGrpcJsCall, reportFailedDialsAsResets } from '../grpc/unavailable.ts'
import { tryRequestUrl } from '../http1/exchange.ts'
import { createSocketPair, type MemorySocket } from '../memory-socket.ts'
import { destinationOf, disguise, finishConnecting } from '../socket-disguise.ts'
import { Http2Connection } from './connection.ts'
import { claimSocket, takeAnnounced } from './offered-sockets.ts'
import { lazyRealSession } from './real-session.ts'
import { originOfSession, sessionPrototype } from './session-internals.ts'

type Connect = (
  authority: string | URL,
  options?: SecureClientSessionOptions,
  listener?: () => void,
) => ClientHttp2Session

/** Where the requests of one session go. */
interface Link {
  /** In memory. It is the client's own session, unless that was already real. */
  readonly session: ClientHttp2Session
  readonly connection: Http2Connection
  realSession(): ClientHttp2Session
}

/**
 * Answers `node:http2`. A session opened while mocking is in memory, and dials only to let a request
 * through. A session that is already real keeps its connection, and its requests take a detour,
 * unless `only` or `except` leaves them out, which `isCovered` tells.
 */
export function http2Transport(
  captureCaller: CaptureCaller,
  isCovered: (url: string) => boolean,
): () => void {
  const http2 = builtin('http2')
  const realConnect = http2.connect as Connect
  const prototype = sessionPrototype()
  const realRequest = prototype.request
  if (typeof realRequest !== 'function')
    throw brokenHook('node:http2', 'its sessions have no method to hook')
  const links = new Map<ClientHttp2Session, Link>()
  let isActive = true

  function openInMemory(
    authority: string | URL,
    options: SecureClientSessionOptions | undefined,
    socket: MemorySocket = createDisguisedSocket(authority),
  ): Pick<Link, 'session' | 'connection'> {
    const connection = new Http2Connection(socket)
    const session = realConnect(authority, { ...options, createConnection: () => socket })
    // The session looks at a wrapper of the socket, and so misses its disguise.
    if ('encrypted' in socket) {
      const originSet = [toUrl(authority).origin]
      for (const [name, value] of Object.entries({
        encrypted: true,
        alpnProtocol: 'h2',
        originSet,
      })) {
        Object.defineProperty(session, name, { value })
      }
    }
    return { connection, session }
  }

  function remember(session: ClientHttp2Session, link: Link): Link {
    links.set(session, link)
    session.once('close', () => links.delete(session))
    return link
  }

  const connect: Connect = (authority, options, listener) => {
    if (typeof options === 'function') return connect(authority, undefined, options)
    if (!isActive || options?.path) return realConnect(authority, options, listener)

    // A client that has dialled for itself has a real connection, and must be the one to end it.
    const own = options?.createConnection?.(toUrl(authority), options)
    const dial = own && claimSocket(own)
    if (own && !dial)
      return realConnect(authority, { ...options, createConnection: () => own }, listener)

    const { session, connection } = openInMemory(
      authority,
      options,
      own as MemorySocket | undefined,
    )
    const realSession = lazyRealSession(session, () =>
      realConnect(authority, dial ? { ...options, createConnection: dial } : options),
    )
    remember(session, { session, connection, realSession })
    return listener ? session.once('connect', listener) : session
  }

  function detour(real: ClientHttp2Session): Link {
    const { session, connection } = openInMemory(originOfSession(real), undefined)
    session.on('error', () => {})
    real.once('close', () => connection.retire())
    return remember(real, { session, connection, realSession: () => real })
  }

  function request(
    this: ClientHttp2Session,
    ...args: Parameters<typeof realRequest>
  ): ClientHttp2Stream {
    const isUntouched =
      !isActive || this.closed || this.destroyed || (!links.has(this) && isUnix(this))
    const announced = takeAnnounced()
    if (isUntouched || announced === 'direct') return realRequest.apply(this, args)
    const isReal = links.get(this)?.session !== this
    const url = isReal && !announced ? urlOf(this, args[0]) : undefined
    if (url && !isCovered(url)) return realRequest.apply(this, args)
    const { session, connection, realSession } = links.get(this) ?? detour(this)
    const client = realRequest.apply(session, args)
    if (isGrpcJsCall(client)) reportFailedDialsAsResets(client)
    connection.expect({
      client,
      ask: (announced ?? captureCaller()).ask,
      startReal: (headers, options) => realRequest.call(realSession(), headers, options),
    })
    return client
  }

  const restoreRequest = patch(prototype, 'request', request)
  Object.assign(connect, { [Symbol.for('nodejs.util.promisify.custom')]: promisified(connect) })
  const restoreConnect = patch(http2, 'connect', connect as typeof http2.connect)
  // Named imports follow the module only when told to.
  builtin('module').syncBuiltinESMExports()

  return () => {
    isActive = false
    restoreRequest()
    restoreConnect()
    builtin('module').syncBuiltinESMExports()
    for (const { connection } of links.values()) connection.retire()
  }
}

/** What `util.promisify` gives for Node's own `connect`. */
function promisified(
  connect: Connect,
): (...args: Parameters<Connect>) => Promise<ClientHttp2Session> {
  return (authority, options) =>
    new Promise((resolve, reject) => {
      const session = connect(authority, options, () => resolve(session.off('error', reject)))
      session.once('error', reject)
    })
}

function createDisguisedSocket(authority: string | URL): MemorySocket {
  const destination = destinationOf(toUrl(authority))
  const { client } = createSocketPair()
  disguise(client, destination, 'h2')
  void finishConnecting(client, destination)
  return client
}

/** Undefined for headers that make no URL, or that are a list. The server in memory reads those. */
function urlOf(session: ClientHttp2Session, headers: unknown = {}): string | undefined {
  if (Array.isArray(headers)) return undefined
  const given = Object(headers) as Record<string, unknown>
  const [ownScheme, ownHost] = originOfSession(session).split('://')
  const origin = `${given[':scheme'] ?? ownScheme}://${given[':authority'] ?? given.host ?? ownHost}`
  return tryRequestUrl(String(given[':path'] ?? '/'), origin)
}

function toUrl(authority: string | URL): URL {
  return typeof authority === 'string' ? new URL(authority) : authority
}

function isUnix(session: ClientHttp2Session): boolean {
  const socket = session.socket as Socket & { _handle?: object }
  return socket._handle?.constructor.name === 'Pipe'
}
