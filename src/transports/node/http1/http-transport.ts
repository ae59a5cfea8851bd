import type { ClientRequest, RequestOptions } from 'node:http'
import type { Socket } from 'node:net'
import { builtin } from '../builtins.ts'
import type { ConnectionTransport } from '../caller.ts'
import { disguise, finishConnecting, originOf, type Destination } from '../socket-disguise.ts'
import { hookClientRequests, unhooked, type AgentLike } from './client-request-hook.ts'
import { Http1Connection } from './connection.ts'
import { IdleConnections } from './idle-connections.ts'

/** Answers `node:http` and `node:https` over connections in memory. */
export const httpTransport: ConnectionTransport = (captureCaller) => {
  const idle = new IdleConnections()

  function connect(
    request: ClientRequest,
    destination: Destination,
    agent?: AgentLike,
  ): Http1Connection {
    const connection = new Http1Connection()
    const { client } = connection
    disguise(client, destination, 'http/1.1')
    request.once('socket', () => void finishConnecting(client, destination))
    client.on('free', () => {
      if (agent?.keepAlive && !client.connecting) idle.put(agent, originOf(destination), connection)
      else client.destroy()
    })
    return connection
  }

  const unhook = hookClientRequests((request, options, agent) => {
    // A tunnel carries who knows what, and a Unix socket has no URL.
    if (request.method === 'CONNECT' || options.socketPath || agent?.options?.socketPath) {
      return leaveAlone(request, options, agent)
    }
    const secure = request.protocol === 'https:'
    const destination = { host: options.host!, port: Number(options.port), secure }
    const origin = originOf(destination)
    const reused = idle.take(agent, origin)
    const connection = reused ?? connect(request, destination, agent)

    connection.expectAlone({
      method: request.method,
      origin,
      ask: captureCaller(),
      startReal(head): ClientRequest {
        // Not the constructor: some proxy agents look for `node:https` in the call stack.
        const real = unhooked(() =>
          builtin(secure ? 'https' : 'http').request({
            ...options,
            ...head,
            agent: agent as RequestOptions['agent'],
            // The first request has put these in the headers, and keeps the time itself.
            auth: undefined,
            setHost: false,
            timeout: undefined,
          }),
        )
        suspendTimeoutWhileQueued(connection.client, real)
        return real
      },
    })
    request.reusedSocket = reused !== undefined
    connection.client.setTimeout(options.timeout ?? agent?.options?.timeout ?? 0)
    request.onSocket(connection.client)
  })

  return () => {
    unhook()
    idle.close()
  }
}

/** A socket's time limit does not run while the request waits for its agent to have one free. */
function suspendTimeoutWhileQueued(client: Socket, real: ClientRequest): void {
  const { timeout } = client
  if (!timeout) return
  client.setTimeout(0)
  real.once('socket', () => client.setTimeout(client.timeout || timeout))
}

function leaveAlone(request: ClientRequest, options: RequestOptions, agent?: AgentLike): void {
  if (agent) return agent.addRequest(request, options)
  // With no agent, Node would call the request's own `createConnection`.
  const direct = new (builtin('http').Agent)() as AgentLike & { createConnection?: unknown }
  direct.createConnection = options.createConnection as () => Socket
  direct.addRequest(request, options)
}
