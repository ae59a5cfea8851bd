import type { Agent, ClientRequest, RequestOptions } from 'node:http'
import type { Socket } from 'node:net'
import { createRequestId } from '../../../core/exchange/exchange.ts'
import { patch } from '../../patch.ts'
import { builtin } from '../builtins.ts'
import { disguise, finishConnecting, type Destination } from '../socket-disguise.ts'
import { withoutDialling } from './agent-dial.ts'
import type { AgentLike, Gate } from './client-request-hook.ts'
import { Http1Connection } from './connection.ts'

const MOST_SPARES = 64
const DESTINATION = Symbol('destination')

type PoolOptions = RequestOptions & { [DESTINATION]?: Destination }
type OnCreate = (error: Error | null, socket?: Socket) => void

/** Node's typings leave these members out. */
interface RawAgent extends Omit<Agent, 'createConnection' | 'getName'> {
  options: RequestOptions
  keepAlive: boolean
  addRequest: AgentLike['addRequest']
  getName(options: RequestOptions): string
  createSocket(request: ClientRequest, options: PoolOptions, done: OnCreate): void
  createConnection(options: RequestOptions, done: OnCreate): Socket | undefined
}

/**
 * Gives requests their sockets in memory through the caller's own agent, so that its limits,
 * keep-alive, time limits and `destroy()` apply. The agent files them under a name of their own,
 * apart from its real sockets.
 */
export class MemoryPool {
  readonly #prototype = builtin('http').Agent.prototype as unknown as RawAgent
  readonly #createSocket = this.#prototype.createSocket
  readonly #connections = new Map<Socket, Http1Connection>()
  /** Idle connections that are in no agent's pool. There is at most one for each destination. */
  readonly #spares: Array<{ destination: Destination; connection: Http1Connection }> = []
  readonly #substitutes = new WeakMap<object, RawAgent>()
  /** Unique, because an agent may still hold the sockets of an earlier pool. */
  readonly #name = `in-memory-${createRequestId()}`
  #restore: (() => void) | undefined
  #waiting = 0
  #isClosed = false

  /** Whether a request would have to wait for a socket. */
  isFull(gate: Gate): boolean {
    const options = this.#marked(gate.options)
    const agent = this.#agentFor(gate, options)
    const busy = agent.sockets[agent.getName({ ...options, ...agent.options })]?.length ?? 0
    return busy >= Math.min(agent.maxSockets, agent.maxTotalSockets)
  }

  /** `onConnection` is called before the request writes to its socket. */
  add(
    request: ClientRequest,
    gate: Gate,
    destination: Destination,
    onConnection: (connection: Http1Connection) => void,
  ): void {
    this.#restore ??= this.#patchAgents()
    this.#waiting++
    const leave = (): void => {
      request.off('close', leave)
      this.#waiting--
      if (this.#isClosed) this.#windDown()
    }
    request.on('close', leave).prependOnceListener('socket', (socket) => {
      const connection = this.#connections.get(socket)!
      onConnection(connection)
      if (socket.connecting) void finishConnecting(socket, destination)
      leave()
    })
    const options = this.#marked(gate.options, destination)
    this.#prototype.addRequest.call(this.#agentFor(gate, options), request, options)
  }

  /**
   * A connection for a request of the global agent whose whole answer is ready. Such a request
   * never waits, so none of the agent's limits could apply, and its bookkeeping is spared.
   */
  spareFor(
    request: ClientRequest,
    { agent }: Gate,
    destination: Destination,
  ): Http1Connection | undefined {
    const { globalAgent, Agent } = builtin(destination.secure ? 'https' : 'http')
    const isDefault =
      agent === globalAgent && globalAgent.constructor === Agent && (agent as AgentLike).keepAlive
    const isUnlimited =
      globalAgent.maxSockets === Infinity && !Object.hasOwn(globalAgent, 'createConnection')
    if (!isDefault || !isUnlimited || this.#isClosed) return undefined
    const position = this.#spareAt(destination)
    const spare = position === -1 ? undefined : this.#spares.splice(position, 1)[0]!.connection
    if (spare?.client.writable) return ((request.reusedSocket = true), spare)

    const connection = this.#open(destination)
    const { client } = connection
    request.once('socket', () => void finishConnecting(client, destination))
    client.on('free', () => {
      // Left in place, this would keep the finished request, and its response, alive.
      Object.assign(client, { _httpMessage: null }).setTimeout(0)
      const hasRoom = this.#spareAt(destination) === -1 && this.#spares.length < MOST_SPARES
      if (hasRoom && !client.connecting) this.#spares.push({ destination, connection })
      else client.destroy()
    })
    return connection
  }

  close(): void {
    this.#isClosed = true
    this.#windDown()
  }

  #spareAt({ host, port, secure }: Destination): number {
    return this.#spares.findIndex(
      ({ destination: it }) => it.host === host && it.port === port && it.secure === secure,
    )
  }

  /** The local address is part of the name under which an agent files a socket. */
  #marked(options: RequestOptions, destination?: Destination): PoolOptions {
    return Object.assign({}, options, { localAddress: this.#name, [DESTINATION]: destination })
  }

  /** An agent may make a socket for a request in its queue at any time, so those come first. */
  #windDown(): void {
    if (this.#waiting > 0) return
    this.#restore?.()
    this.#restore = undefined
    for (const connection of this.#connections.values()) connection.retire()
  }

  /** An agent that makes its sockets in its own way, as a proxy's does, is for real traffic only. */
  #agentFor({ agent, options: given }: Gate, options: PoolOptions): RawAgent {
    const { Agent } = builtin('http')
    const own = agent instanceof Agent ? (agent as unknown as RawAgent) : undefined
    const keepsThemApart = ({ getName, options: fixed }: RawAgent): boolean =>
      getName === this.#prototype.getName
        ? !('localAddress' in fixed)
        : getName.call(own, { ...options, ...fixed }) !== getName.call(own, { ...given, ...fixed })
    if (own?.createSocket === this.#prototype.createSocket && keepsThemApart(own)) return own

    const { keepAlive, maxSockets, options: { timeout } = {} } = agent ?? {}
    const substitute =
      (agent && this.#substitutes.get(agent)) ??
      (new Agent({ keepAlive, maxSockets, timeout }) as unknown as RawAgent)
    if (agent) this.#substitutes.set(agent, substitute)
    return substitute
  }

  #patchAgents(): () => void {
    const nodesCreateSocket = this.#createSocket
    const connect = this.#connect.bind(this)
    return patch(this.#prototype, 'createSocket', function (this: RawAgent, ...args): void {
      const destination = args[1][DESTINATION]
      if (!destination) return nodesCreateSocket.apply(this, args)
      const createConnection = this.createConnection.bind(this)
      const restore = patch(this, 'createConnection', (options, done) => {
        restore()
        return connect(destination, options, done, isNodesOwn(this) ? undefined : createConnection)
      })
      nodesCreateSocket.apply(this, args)
    })
  }

  #open(destination: Destination): Http1Connection {
    const connection = new Http1Connection()
    const { client } = connection
    disguise(client, destination, 'http/1.1')
    this.#connections.set(client, connection)
    client.once('close', () => this.#connections.delete(client))
    return connection
  }

  #connect(
    destination: Destination,
    options: RequestOptions,
    done: OnCreate,
    createConnection: RawAgent['createConnection'] | undefined,
  ): Socket | undefined {
    const { client } = this.#open(destination)
    if (options.timeout) client.setTimeout(options.timeout)
    if (!createConnection) return client

    // An agent that dials later does so for real, and the mark is no address to dial from.
    const shown: RequestOptions = { ...options, localAddress: undefined }
    const refusal = withoutDialling(client, destination, (onCreate) => {
      const made = createConnection(shown, onCreate)
      // One that has dialled may keep the options, to find the socket in its lists by name.
      if (made === client) shown.localAddress = options.localAddress
      return made
    })
    if (!refusal) return client
    client.destroy()
    return void done(refusal)
  }
}

/** Node's own `createConnection` does nothing but dial, so there is no need to run it. */
function isNodesOwn({ createConnection }: RawAgent): boolean {
  return (['http', 'https'] as const).some(
    (name) => createConnection === Reflect.get(builtin(name).Agent.prototype, 'createConnection'),
  )
}
