// @grpc/grpc-js looks its host up and connects by itself, and only then starts an HTTP/2 session.
// It offers no hook for that, so its calls of Node are told from all others by who makes them.
import type { LookupAddress } from 'node:dns'
import type { Socket } from 'node:net'
import type { ConnectionOptions } from 'node:tls'
import { patch } from '../../patch.ts'
import { builtin } from '../builtins.ts'
import { offerToHttp2 } from '../http2/offered-sockets.ts'
import { createSocketPair } from '../memory-socket.ts'
import { disguise, finishConnecting, type Destination } from '../socket-disguise.ts'
import type { Target } from './forecast.ts'
import { QueuedCalls } from './queued-calls.ts'

type Method = (...args: unknown[]) => unknown

interface Standby {
  readonly destination: Destination
  /** Opens the connection that the client asked for, should a call be let through. */
  dial(): Socket
}

const RESOLVER = /grpc-js[\\/](build[\\/])?src[\\/]resolver-dns\./
const CONNECTOR = /grpc-js[\\/](build[\\/])?src[\\/]transport\./

/** Leaves room for another library's wrapper around ours. */
const FRAMES = 3

/** Gives a channel that `isMocked` a socket in memory, with no look-up. Returns how to stop. */
export function interceptGrpcDials(isMocked: (target: Target) => boolean): () => void {
  /** The sockets on which no session has started yet. */
  const waiting = new Map<unknown, Standby>()
  /** The host that each address was found for, where a channel's look-up was real. */
  const names = new Map<string, string>()
  const queuedCalls = new QueuedCalls()
  queuedCalls.follow()
  let isActive = true

  function standIn(standby: Standby, onConnect: unknown): Socket {
    const { destination, dial } = standby
    const { client } = createSocketPair()
    disguise(client, destination, 'h2')
    waiting.set(client, standby)
    client.once('close', () => waiting.delete(client))
    offerToHttp2(client, () => (waiting.delete(client), dial))
    void finishConnecting(client, destination)
    return client.once(destination.secure ? 'secureConnect' : 'connect', onConnect as () => void)
  }

  /** `answer` gives undefined to leave a call to Node. */
  function hook(
    module: object,
    name: string,
    answer: (args: unknown[], original: Method, isFrom: (file: RegExp) => boolean) => unknown,
  ): () => void {
    const original = Reflect.get(module, name) as Method
    function replacement(this: unknown, ...args: unknown[]): unknown {
      const isFrom = (file: RegExp): boolean => file.test(callersOf(replacement))
      const answered = isActive ? answer(args, original, isFrom) : undefined
      return answered ?? original.apply(this, args)
    }
    return patch(module as Record<string, Method>, name, replacement)
  }

  const dns = builtin('dns').promises
  const restores = [
    hook(dns, 'lookup', ([host, options], lookup, isFrom) => {
      if (typeof host !== 'string' || !isFrom(RESOLVER)) return undefined
      // grpc-js may have been loaded after `listen()`. Its look-up comes before it queues a call.
      queuedCalls.follow()
      // The name stands for its own address, so a dial that is made for real still finds the host.
      if (isMocked({ host })) return Promise.resolve([{ address: host, family: 4 }])
      return (lookup(host, options) as Promise<LookupAddress[]>).then((found) => {
        for (const { address } of found) names.set(address, host)
        return found
      })
    }),
    // This is where a channel asks for its service config.
    hook(dns, 'resolveTxt', ([name], _, isFrom) =>
      isFrom(RESOLVER) && isMocked({ host: String(name).replace(/^_grpc_config\./, '') })
        ? Promise.resolve([])
        : undefined,
    ),
    hook(builtin('net'), 'connect', ([options, onConnect], connect, isFrom) => {
      const { host, port } = Object(options) as ConnectionOptions
      if (!host || !port || typeof onConnect !== 'function') return undefined
      if (!isFrom(CONNECTOR) || !isMocked({ host, port, name: names.get(host) })) return undefined
      const dial = (): Socket => (connect(options) as Socket).setNoDelay()
      return standIn({ destination: { host, port, secure: false }, dial }, onConnect)
    }),
    hook(builtin('tls'), 'connect', ([options, onConnect], connect) => {
      const { socket } = Object(options) as ConnectionOptions
      const plain = waiting.get(socket)
      if (!plain) return undefined
      waiting.delete(socket)
      const dial = (): Socket => connect({ ...(options as object), socket: plain.dial() }) as Socket
      const secure = standIn(
        { destination: { ...plain.destination, secure: true }, dial },
        onConnect,
      )
      return secure.once('close', () => socket!.destroy())
    }),
  ]
  return () => {
    isActive = false
    queuedCalls.stop()
    for (const restore of restores) restore()
    // Nothing would answer on these, and the channel dials again.
    for (const socket of waiting.keys()) (socket as Socket).destroy()
  }
}

function callersOf(callee: Method): string {
  const holder: { stack?: string } = {}
  const { stackTraceLimit } = Error
  // `Error` may be frozen.
  Reflect.set(Error, 'stackTraceLimit', FRAMES)
  Error.captureStackTrace(holder, callee)
  Reflect.set(Error, 'stackTraceLimit', stackTraceLimit)
  return String(holder.stack)
}
