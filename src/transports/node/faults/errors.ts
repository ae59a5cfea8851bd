// The errors of Node and undici, which neither lets anyone else construct.
import type { FaultKind } from '../../../core/exchange/network.ts'
import { builtin } from '../builtins.ts'
import { destinationOf, LOOPBACK } from '../socket-disguise.ts'

/** The faults that leave the client without a response. */
export type ConnectionFault = Exclude<FaultKind, 'truncated'>

/** libuv's `EAI_NONAME`, which Node reports as `ENOTFOUND`. */
const NO_SUCH_NAME = -3008
/** undici's default. */
const CONNECT_TIMEOUT = 10_000

/** What a socket reports. */
export function socketError(fault: ConnectionFault, url: string): Error {
  const { host, port } = destinationOf(new URL(url))
  if (fault === 'reset') return systemError('read', 'ECONNRESET')
  if (fault === 'dns') {
    const fields = { errno: NO_SUCH_NAME, hostname: host }
    return Object.assign(systemError('getaddrinfo', 'ENOTFOUND', host), fields)
  }
  const address = builtin('net').isIP(host) ? host : LOOPBACK
  const code = fault === 'refused' ? 'ECONNREFUSED' : 'ETIMEDOUT'
  return Object.assign(systemError('connect', code, `${address}:${port}`), { address, port })
}

/** undici gives up on a connection before the system does, and has its own word for a cut one. */
export function undiciError(fault: FaultKind, url: string): Error {
  if (fault === 'truncated') return undiciOwn('SocketError', 'UND_ERR_SOCKET', 'other side closed')
  if (fault !== 'timeout') return socketError(fault, url)
  const { host, port } = destinationOf(new URL(url))
  const message = `Connect Timeout Error (attempted address: ${host}:${port}, timeout: ${CONNECT_TIMEOUT}ms)`
  return undiciOwn('ConnectTimeoutError', 'UND_ERR_CONNECT_TIMEOUT', message)
}

/** A stream whose session never connected is cancelled, with the socket's error as the cause. */
export function http2Error(fault: ConnectionFault, url: string): Error {
  const cause = socketError(fault, url)
  if (fault === 'reset') return cause
  const message = `The pending stream has been canceled (caused by: ${cause.message})`
  return errorWith(message, { code: 'ERR_HTTP2_STREAM_CANCEL', cause })
}

function systemError(syscall: string, code: string, subject?: string): Error {
  // The numbers differ between operating systems.
  const errno = [...builtin('util').getSystemErrorMap()].find(([, [name]]) => name === code)?.[0]
  return errorWith([syscall, code, subject].join(' ').trim(), { errno, code, syscall })
}

/** undici's classes know their instances by these symbols, so `instanceof` holds for any copy. */
function undiciOwn(name: string, code: string, message: string): Error {
  const error = errorWith(message, { name, code })
  for (const mark of ['UND_ERR', code]) {
    Object.defineProperty(error, Symbol.for(`undici.error.${mark}`), { value: true })
  }
  return error
}

function errorWith(message: string, fields: object): Error {
  return Object.assign(new Error(message), fields)
}
