import type { Agent } from 'node:http'
import type { Socket } from 'node:net'
import { builtin } from '../builtins.ts'
import { unhooked } from '../http1/client-request-hook.ts'
import type { Call } from '../http1/exchange.ts'

export type Connect = (done: (error: Error | null, socket?: Socket) => void) => void

/** The real connection behind one in memory. It is opened when a request is first let through. */
export class Upstream {
  readonly #connect: Connect
  #agent: Agent | undefined

  constructor(connect: Connect) {
    this.#connect = connect
  }

  readonly start: Call['startReal'] = (head) => {
    const http = builtin('http')
    this.#agent ??= Object.assign(new http.Agent({ keepAlive: true, maxSockets: 1 }), {
      createConnection: (_: unknown, done: Parameters<Connect>[0]) => void this.#connect(done),
    })
    // undici applies its own limit to the head when it is relayed.
    return unhooked(() =>
      http.request({ ...head, agent: this.#agent, setHost: false, maxHeaderSize: 2 ** 20 }),
    )
  }

  close(): void {
    this.#agent?.destroy()
  }
}
