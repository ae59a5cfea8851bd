import type { Agent } from 'node:http'
import { patch } from '../../patch.ts'
import { builtin } from '../builtins.ts'
import type { ConnectionTransport } from '../caller.ts'
import { hookClientRequests, type Gate } from './client-request-hook.ts'
import { HeldRequest } from './held-request.ts'
import { MemoryPool } from './memory-pool.ts'
import { hurry } from './next-turn.ts'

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

  // Without standin, the requests that wait at an agent's gate would have sockets for it to destroy.
  const { prototype } = builtin('http').Agent
  const { destroy } = prototype
  const restoreDestroy = patch(prototype, 'destroy', function (this: Agent): void {
    hurry(this)
    destroy.call(this)
  })

  return () => {
    unhook()
    restoreDestroy()
    pool.close()
  }
}
