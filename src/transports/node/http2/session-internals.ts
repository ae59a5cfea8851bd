import type { ClientHttp2Session } from 'node:http2'
import { builtin } from '../builtins.ts'

let prototype: ClientHttp2Session | undefined

/** Node does not export the class, so it is taken from a session that never connects. */
export function sessionPrototype(): ClientHttp2Session {
  if (prototype) return prototype
  // Node wraps a socket with no handle and starts the session at once. The settings that it then
  // sends are never freed, and they keep the whole realm of a Jest file.
  const socket = Object.assign(new (builtin('net').Socket)(), {
    connecting: true,
    _handle: { isStreamBase: true } as object | null,
  })
  const session = builtin('http2').connect('http://standin.test', {
    createConnection: () => socket,
  })
  socket._handle = null
  session.destroy()
  return (prototype = Object.getPrototypeOf(session) as ClientHttp2Session)
}

/** No public member says where a session without TLS leads. */
export function originOfSession(session: ClientHttp2Session): string {
  const read = (name: string): unknown => {
    const key = Object.getOwnPropertySymbols(session).find(
      ({ description }) => description === name,
    )
    return key && Reflect.get(session, key)
  }
  return `${read('protocol')}//${read('authority')}`
}
