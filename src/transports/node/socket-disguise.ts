import type { Socket } from 'node:net'
import type { TLSSocket } from 'node:tls'
import { builtin } from './builtins.ts'

export interface Destination {
  readonly host: string
  readonly port: number
  readonly secure: boolean
}

export const LOOPBACK = '127.0.0.1'

const CIPHER = {
  name: 'TLS_AES_256_GCM_SHA384',
  standardName: 'TLS_AES_256_GCM_SHA384',
  version: 'TLSv1.3',
}

const realSockets = new WeakMap<Socket, Partial<TLSSocket>>()

/** From now on `socket` reports the addresses and TLS details of `real`. */
export function mirror(socket: Socket, real: Socket | undefined): void {
  if (real) realSockets.set(socket, real as TLSSocket)
  else realSockets.delete(socket)
}

/** The rest of a TLS socket's methods. Without a real socket behind them they give nothing. */
const RELAYED_TLS_METHODS = Object.fromEntries(
  (
    [
      'exportKeyingMaterial',
      'getCertificate',
      'getEphemeralKeyInfo',
      'getFinished',
      'getPeerFinished',
      'getPeerX509Certificate',
      'getSession',
      'getSharedSigalgs',
      'getTLSTicket',
      'getX509Certificate',
      'setMaxSendFragment',
    ] as const
  ).map((name) => [
    name,
    function (this: Socket, ...args: unknown[]): unknown {
      const real = realSockets.get(this)
      return real?.[name] && Reflect.apply(real[name], real, args)
    },
  ]),
)

/** Makes an in-memory socket look like one that is connecting to `destination`. */
export function disguise(socket: Socket, destination: Destination, alpnProtocol: string): void {
  const real = (): Partial<TLSSocket> | undefined => realSockets.get(socket)
  const plain = {
    connecting: true,
    get pending(): boolean {
      return socket.connecting
    },
    get remoteAddress(): string {
      return real()?.remoteAddress ?? LOOPBACK
    },
    get remotePort(): number {
      return real()?.remotePort ?? destination.port
    },
    get remoteFamily(): string {
      return real()?.remoteFamily ?? 'IPv4'
    },
    get localAddress(): string {
      return real()?.localAddress ?? LOOPBACK
    },
    get localPort(): number {
      return real()?.localPort ?? 0
    },
    address: (): object => real()?.address?.() ?? { address: LOOPBACK, family: 'IPv4', port: 0 },
  }
  Object.defineProperties(socket, Object.getOwnPropertyDescriptors(plain))
  if (!destination.secure) return

  const secure = {
    encrypted: true,
    secureConnecting: true,
    servername: destination.host,
    alpnProtocol,
    get authorized(): boolean {
      return real()?.authorized ?? true
    },
    get authorizationError(): Error | null {
      return real()?.authorizationError ?? null
    },
    getPeerCertificate: (detailed?: boolean): object =>
      real()?.getPeerCertificate?.(detailed) ?? {},
    getProtocol: (): string => real()?.getProtocol?.() ?? 'TLSv1.3',
    getCipher: (): unknown => real()?.getCipher?.() ?? { ...CIPHER },
    isSessionReused: (): boolean => real()?.isSessionReused?.() ?? false,
    disableRenegotiation: (): void => {},
  }
  Object.defineProperties(socket, Object.getOwnPropertyDescriptors(secure))
  Object.assign(socket, RELAYED_TLS_METHODS)
}

/** Emits what a real connection does, in its order, once the caller has added its listeners. */
export async function finishConnecting(socket: Socket, destination: Destination): Promise<void> {
  await undefined
  if (socket.destroyed) return
  if (!builtin('net').isIP(destination.host)) {
    socket.emit('lookup', null, LOOPBACK, 4, destination.host)
  }
  Object.assign(socket, { connecting: false })
  socket.emit('connect')
  socket.emit('ready')
  if (!destination.secure) return
  Object.assign(socket, { secureConnecting: false })
  socket.emit('secureConnect')
}

export function originOf({ host, port, secure }: Destination): string {
  return `${schemeAndHost(host, secure)}:${port}`
}

/** As a URL has it, with no default port. */
export function shortOriginOf(destination: Destination): string {
  const { host, port, secure } = destination
  return port === (secure ? 443 : 80) ? schemeAndHost(host, secure) : originOf(destination)
}

function schemeAndHost(host: string, secure: boolean): string {
  const hostname = host.includes(':') && !host.startsWith('[') ? `[${host}]` : host
  return `${secure ? 'https' : 'http'}://${hostname}`
}

export function destinationOf(url: Pick<URL, 'protocol' | 'hostname' | 'port'>): Destination {
  const secure = url.protocol === 'https:'
  const host = url.hostname.replace(/^\[|\]$/g, '')
  return { host, port: Number(url.port || (secure ? 443 : 80)), secure }
}
