import { builtin } from '../node/builtins.ts'
import type { Call } from '../node/http1/exchange.ts'
import { toRecord } from '../node/raw-headers.ts'

/** These speak of the client's connection to this server, and are not for the next one. */
const OF_ONE_HOP = /^(host|connection|keep-alive|upgrade|http2-settings|proxy-.*)$/i

/** Sends requests on to one origin, whatever host they name. */
export function sendTo(origin: string): Call['startReal'] {
  const client = builtin(origin.startsWith('https:') ? 'https' : 'http')
  return ({ method, path, lines }) => {
    const kept = toRecord(lines.filter(([name]) => !OF_ONE_HOP.test(name)))
    if (lines.some(([name]) => name.toLowerCase() === 'sec-websocket-key')) {
      Object.assign(kept, { connection: 'upgrade', upgrade: 'websocket' })
    }
    // A connection each, since a server may close an idle one just as a request is sent on it.
    const agent = new client.Agent({ keepAlive: true })
    return client
      .request(origin, { method, path, headers: kept, agent })
      .once('close', () => agent.destroy())
  }
}
