import type { Agent, ClientRequest, RequestOptions } from 'node:http'
import type { Socket } from 'node:net'
import { patch } from '../../patch.ts'
import { brokenHook } from '../broken-hook.ts'
import { builtin } from '../builtins.ts'
import { markAsOwn } from '../own-traffic.ts'
import { wrapMethod } from '../wrap-method.ts'

/** An agent as `ClientRequest` uses it. Node's typings leave these members out. */
export type AgentLike = Partial<Agent> & {
  addRequest(request: ClientRequest, options: RequestOptions): void
  protocol?: string
  defaultPort?: number
  keepAlive?: boolean
  options?: RequestOptions
}

/** The point at which a request would be given a real socket. It waits there to be released. */
export interface Gate {
  /** Undefined for a request that brings its own `createConnection`. */
  readonly agent: AgentLike | undefined
  readonly options: RequestOptions
  /** Whether the agent has yet to run. It may then expect a head that it can still change. */
  readonly isBeforeAgent?: boolean
  /** Lets this request, or one that is sent in its place, go on to the real network. */
  release(request: ClientRequest): void
}

/** Is told of each new request. Gives what to call at the gate, or nothing to leave it alone. */
export type RequestListener = (
  request: ClientRequest,
  options: RequestOptions,
) => ((gate: Gate) => void) | undefined

let isExempt = false
let requestsSeen = 0

/** Node's own class, even where another library exports a subclass in its place. */
function nodesClientRequest(): typeof ClientRequest {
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

/** Makes a request that neither the hook, nor a tracer, nor a wrapper of `http.request` sees. */
export function createOwnRequest(
  options: RequestOptions,
  assignSocket: (request: ClientRequest) => void,
): ClientRequest {
  return unhooked(() => construct(options, assignSocket))
}

function construct(
  options: RequestOptions,
  assignSocket: (request: ClientRequest) => void,
): ClientRequest {
  const agent: AgentLike = {
    protocol: options.protocol ?? undefined,
    keepAlive: true,
    addRequest(request): void {
      markAsOwn(request)
      assignSocket(request)
    },
  }
  return new (nodesClientRequest())({ ...options, agent: agent as Agent })
}

/**
 * Stops every new `ClientRequest` just before it would get a real socket.
 *
 * The constructor assigns `this.agent` before it asks the agent for a socket. A setter there sees
 * every request, however `request` was imported or saved and whatever class the agent has.
 */
export function hookClientRequests(listener: RequestListener): () => void {
  const { Agent } = builtin('http')
  const agentPrototype = Agent.prototype as AgentLike
  const nodesAddRequest = agentPrototype.addRequest
  const insideAgent = new WeakMap<ClientRequest, (gate: Gate) => void>()

  const leave = (request: ClientRequest, gate: Gate): boolean => {
    const atGate = insideAgent.get(request)
    insideAgent.delete(request)
    atGate?.(gate)
    return atGate !== undefined
  }

  function addRequest(this: AgentLike, request: ClientRequest, ...rest: [RequestOptions]): void {
    const release = (sent: ClientRequest): void => nodesAddRequest.call(this, sent, ...rest)
    if (!leave(request, { agent: this, options: rest[0], release })) release(request)
  }

  function onRequest(request: ClientRequest, options: RequestOptions, agent?: AgentLike): void {
    const atGate = isUnixSocket(options, agent) ? undefined : listener(request, options)
    const release = (sent: ClientRequest): void => sendWith(agent, sent, options)
    if (!atGate) return release(request)
    // Unless an option tells it, `agent-base` looks for `node:https` in the call stack, which is
    // gone by the time that the request is released.
    if (agent && ('connect' in agent || 'callback' in agent))
      Object.assign(options, { secureEndpoint: request.protocol === 'https:' })
    if (!(agent instanceof Agent) || agent.addRequest === addRequest) {
      const isBeforeAgent = agent && agent.addRequest !== addRequest
      return atGate({ agent, options, isBeforeAgent, release })
    }
    // A subclass runs first, so that its cookie jar or its headers reach the handlers. Its request
    // stops where it calls Node's `addRequest`, or else where it brings a socket of its own.
    insideAgent.set(request, atGate)
    wrapMethod(request, 'onSocket', (onSocket, socket?: Socket, error?: Error) => {
      if (error || !socket || !insideAgent.has(request)) return onSocket(socket, error)
      leave(request, gateWithSocket(request, options, socket))
    })
    agent.addRequest(request, options)
  }

  const { prototype } = nodesClientRequest()
  const restoreAgent = patch(agentPrototype, 'addRequest', addRequest)
  const unhook = (): void => {
    restoreAgent()
    Reflect.deleteProperty(prototype, 'agent')
  }
  Reflect.defineProperty(prototype, 'agent', {
    configurable: true,
    set(this: ClientRequest, agent: AgentLike | undefined) {
      const value = isExempt ? agent : standInFor(agent ?? undefined, onRequest)
      isExempt = false
      Object.defineProperty(this, 'agent', {
        value,
        writable: true,
        enumerable: true,
        configurable: true,
      })
    },
  })
  if (isHooked()) return unhook
  unhook()
  throw brokenHook('node:http', 'a new request does not pass the hook on its agent')
}

/** Makes a request that never gets a socket, to see whether the hook stands in for its agent. */
function isHooked(): boolean {
  const before = requestsSeen
  construct({ socketPath: 'never-opened' }, () => {})
  return requestsSeen > before
}

/** Shows the constructor the real agent's members, and gives way to it once it is called. */
function standInFor(
  agent: AgentLike | undefined,
  onRequest: (request: ClientRequest, options: RequestOptions, agent?: AgentLike) => void,
): AgentLike {
  const addRequest = (
    request: ClientRequest & { agent?: AgentLike },
    options: RequestOptions,
  ): void => {
    request.agent = agent
    requestsSeen++
    onRequest(request, options, agent)
  }
  return new Proxy({} as AgentLike, {
    get: (_, name) => (name === 'addRequest' ? addRequest : agent?.[name as keyof AgentLike]),
  })
}

/** A Unix socket has no URL for handlers to match. */
function isUnixSocket(options: RequestOptions, agent: AgentLike | undefined): boolean {
  return Boolean(options.socketPath || agent?.options?.socketPath)
}

function gateWithSocket(request: ClientRequest, options: RequestOptions, socket: Socket): Gate {
  let isUsed = false
  let failure: Error | undefined
  const noteFailure = (error: Error): void => void (failure = error)
  socket.on('error', noteFailure)
  request.once('close', () => isUsed || socket.destroy())
  const release = (sent: ClientRequest): void => {
    isUsed = true
    socket.off('error', noteFailure)
    ;(sent.onSocket as (socket: Socket, error?: Error) => void)(socket, failure)
  }
  return { agent: undefined, options, release }
}

function sendWith(
  agent: AgentLike | undefined,
  request: ClientRequest,
  options: RequestOptions,
): void {
  if (agent) return agent.addRequest(request, options)
  // With no agent, Node would call the request's own `createConnection`.
  const direct = new (builtin('http').Agent)() as AgentLike & { createConnection?: unknown }
  direct.createConnection = options.createConnection as () => Socket
  direct.addRequest(request, options)
}
