import type { ConnectionTransport } from '../caller.ts'
import { hookClientRequests, type Gate } from './client-request-hook.ts'
import { HeldRequest } from './held-request.ts'
import { MemoryPool } from './memory-pool.ts'

/** Answers `node:http` and `node:https` over connections in memory. */
export const httpTransport: ConnectionTransport = (captureCaller) => {
  const pool = new MemoryPool()
  /** For each agent that limits its sockets, the requests at its gate. The first one is waiting. */
  const queues = new WeakMap<object, Array<() => void>>()

  /** Such an agent takes its requests one by one, so that each sees whether a socket is left. */
  function admit(held: HeldRequest, gate: Gate): void {
    const { agent } = gate
    const limit = Math.min(agent?.maxSockets ?? Infinity, agent?.maxTotalSockets ?? Infinity)
    if (!agent || limit === Infinity) return held.waitAt(gate)
    const queue = queues.get(agent) ?? []
    queues.set(agent, queue)
    const admitNext = (): void => {
      queue.shift()
      if (queue[0]) void Promise.resolve().then(queue[0])
    }
    if (queue.push(() => held.waitAt(gate, admitNext)) === 1) queue[0]!()
  }

  const unhook = hookClientRequests((request, options) => {
    // A tunnel carries who knows what.
    if (request.method === 'CONNECT') return undefined
    const held = new HeldRequest(request, options, captureCaller(), pool)
    return (gate) => admit(held, gate)
  })

  return () => {
    unhook()
    pool.close()
  }
}
