import type { Socket } from 'node:net'
import type { ConnectionOptions } from 'node:tls'
import { patch } from '../../patch.ts'
import { builtin } from '../builtins.ts'
import { createSocketPair } from '../memory-socket.ts'
import type { Destination } from '../socket-disguise.ts'

type OnCreate = (error: Error | null, socket?: Socket) => void
type Dialler = Record<string, (...args: unknown[]) => Socket>

/**
 * Runs an agent's own `createConnection`, which may set time limits or refuse a host, with no
 * network. Its dial to `destination` gives `socket`. Any other dial, such as one to a proxy, gives
 * a socket that never connects. Returns the error with which the agent refused, if it did.
 */
export function withoutDialling(
  socket: Socket,
  destination: Destination,
  createConnection: (onCreate: OnCreate) => Socket | undefined,
): Error | undefined {
  const dial = (target: unknown, ...rest: unknown[]): Socket => {
    const { host, port } =
      typeof target === 'object' ? (target as ConnectionOptions) : { port: target, host: rest[0] }
    if (host !== destination.host || Number(port) !== destination.port) return neverConnecting()
    const onConnect = rest.find((argument) => typeof argument === 'function') as () => void
    return onConnect
      ? socket.once(destination.secure ? 'secureConnect' : 'connect', onConnect)
      : socket
  }
  const net = builtin('net')
  const restores = [
    patch(net as unknown as Dialler, 'connect', dial),
    patch(net as unknown as Dialler, 'createConnection', dial),
    patch(builtin('tls') as unknown as Dialler, 'connect', dial),
    // Before Node 22 this holds a saved `net.createConnection`.
    patch(builtin('http').Agent.prototype as unknown as Dialler, 'createConnection', dial),
    // Any other saved function ends up here.
    patch(net.Socket.prototype, 'connect', function (this: Socket): Socket {
      return Object.assign(this, { connecting: true })
    }),
  ]

  let refusal: Error | undefined
  const discard = (made: Socket | undefined): void => {
    if (made && made !== socket) made.on('error', () => {}).destroy()
  }
  try {
    discard(
      createConnection((error, made) => {
        refusal = error ?? undefined
        discard(made)
      }),
    )
  } finally {
    for (const restore of restores) restore()
  }
  return refusal
}

function neverConnecting(): Socket {
  return Object.assign(createSocketPair().client, { connecting: true })
}
