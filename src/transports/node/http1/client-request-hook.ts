import type { Agent, ClientRequest, RequestOptions } from 'node:http'
import { builtin } from '../builtins.ts'

/** An agent as `ClientRequest` uses it. Node's typings leave these members out. */
export type AgentLike = Partial<Agent> & {
  addRequest(request: ClientRequest, options: RequestOptions): void
  protocol?: string
  defaultPort?: number
  keepAlive?: boolean
  options?: RequestOptions
}

export type RequestListener = (
  request: ClientRequest,
  options: RequestOptions,
  /** Undefined for a request that brings its own `createConnection`. */
  agent: AgentLike | undefined,
) => void

let isExempt = false

/** Node's own class, even where another library exports a subclass in its place. */
export function nodesClientRequest(): typeof ClientRequest {
  const http = builtin('http')
  let { prototype } = http.ClientRequest
  while (Object.getPrototypeOf(prototype) !== http.OutgoingMessage.prototype) {
    prototype = Object.getPrototypeOf(prototype)
  }
  return prototype.constructor as typeof ClientRequest
}

/** Makes a request that the hook leaves alone. */
export function unhooked(start: () => ClientRequest): ClientRequest {
  isExempt = true
  try {
    return start()
  } finally {
    isExempt = false
  }
}

/**
 * Calls `listener` in place of the agent, for every new `ClientRequest`.
 *
 * The constructor assigns `this.agent` before it asks the agent for a socket. A setter there sees
 * every request, however `request` was imported or saved and whatever class the agent has.
 */
export function hookClientRequests(listener: RequestListener): () => void {
  const { prototype } = nodesClientRequest()
  Object.defineProperty(prototype, 'agent', {
    configurable: true,
    set(this: ClientRequest, agent: AgentLike | undefined) {
      const value = isExempt ? agent : standInFor(agent ?? undefined, listener)
      isExempt = false
      Object.defineProperty(this, 'agent', {
        value,
        writable: true,
        enumerable: true,
        configurable: true,
      })
    },
  })
  return () => void Reflect.deleteProperty(prototype, 'agent')
}

/** Has what the constructor reads from an agent, and gives way to the real one when it is called. */
function standInFor(agent: AgentLike | undefined, listener: RequestListener): AgentLike {
  return {
    protocol: agent?.protocol,
    defaultPort: agent?.defaultPort,
    keepAlive: agent?.keepAlive,
    maxSockets: agent?.maxSockets,
    addRequest(request: ClientRequest & { agent?: AgentLike }, options: RequestOptions): void {
      request.agent = agent
      listener(request, options, agent)
    },
  }
}
