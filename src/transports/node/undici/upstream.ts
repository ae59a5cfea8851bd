import type { Agent, ClientRequest, RequestOptions } from 'node:http'
import type { Socket } from 'node:net'
import { builtin } from '../builtins.ts'
import { createOwnRequest, type AgentLike } from '../http1/client-request-hook.ts'
import type { Call } from '../http1/exchange.ts'
import { toRecord } from '../raw-headers.ts'

export type Connect = (done: (error: Error | null, socket?: Socket) => void) => void

/** The real connection behind one in memory. It is opened when a request is first let through. */
export class Upstream {
  readonly #connect: Connect
  #agent: (Agent & AgentLike) | undefined

  constructor(connect: Connect) {
    this.#connect = connect
  }

  readonly start: Call['startReal'] = ({ method, path, lines }) => {
    const agent = (this.#agent ??= createAgent(this.#connect))
    // Node puts a method in upper case, which undici does not. With a list of headers, Node writes
    // the head before the method can be put right.
    const headers = method === method.toUpperCase() ? lines.flat() : toRecord(lines)
    // undici applies its own limit to the head when it is relayed.
    const options = { method, path, headers, setHost: false, maxHeaderSize: 2 ** 20 }
    return createOwnRequest(options, (request) =>
      agent.addRequest(Object.assign(request, { agent, method }), {}),
    )
  }

  close(): void {
    this.#agent?.destroy()
  }
}

/** An agent with one socket. Node counts a socket only once it exists, so requests wait for it. */
function createAgent(connect: Connect): Agent & AgentLike {
  const agent = new (builtin('http').Agent)({ keepAlive: true, maxSockets: 1 }) as Agent & AgentLike
  const addRequest = agent.addRequest.bind(agent)
  let connecting: Promise<void> | undefined
  return Object.assign(agent, {
    addRequest(request: ClientRequest, options: RequestOptions): void {
      if (connecting) void connecting.then(() => agent.addRequest(request, options))
      else addRequest(request, options)
    },
    createConnection(_: unknown, done: Parameters<Connect>[0]): void {
      let resolve: () => void
      connecting = new Promise((settle) => (resolve = settle))
      connect((error, socket) => {
        connecting = undefined
        done(error, socket)
        resolve()
      })
    },
  })
}
