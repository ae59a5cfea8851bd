import type { IncomingMessage } from 'node:http'
import type { Socket } from 'node:net'
import { requestUrl } from '../node/http1/exchange.ts'
import { originOf } from '../node/socket-disguise.ts'

const HOST_AND_PORT = /^([\w.-]+|\[[\da-f:.]+\])(:\d*)?$/i

/** The URL that a client asked for. Undefined if what it sent makes none. */
export function addressOf({ url: target, headers, socket }: IncomingMessage): URL | undefined {
  const host = (headers[':authority'] as string | undefined) ?? headers.host
  if (host && !HOST_AND_PORT.test(host)) return undefined
  const secure = 'encrypted' in socket
  try {
    const origin = host ? `${secure ? 'https' : 'http'}://${host}` : localOriginOf(socket, secure)
    const url = new URL(requestUrl(target!, origin))
    return Object.assign(url, { username: '', password: '', hash: '' })
  } catch {
    return undefined
  }
}

/** Where this end of a connection is, whatever its client says. */
export function localOriginOf(
  { localAddress, localPort }: Socket,
  secure: boolean = false,
): string {
  return originOf({ host: localAddress!, port: localPort!, secure })
}
