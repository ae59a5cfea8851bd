import { MEMBERSHIP } from '../../core/base/symbols.ts'
import type { ClientHandle } from '../../core/exchange/connection-handles.ts'
import type { ConnectionContext } from '../../core/handlers/connection-handler.ts'
import { OtherTabs } from './other-tabs.ts'

interface Membership {
  /** Whether the code that is running now shares the connection's scope. */
  isInScope(): boolean
  /** When the worker stops or the connection closes. It comes before any `close` listener. */
  whenOver(leave: () => void): void
}

export type ScopedContext = ConnectionContext & { [MEMBERSHIP]?: Membership }

/** The clients of one link. Those of one boundary are hidden from the boundaries beside it. */
export class LinkClients {
  readonly #own = new Map<ClientHandle<unknown>, Membership | undefined>()
  readonly #otherTabs: OtherTabs | undefined

  constructor(path: string) {
    this.#otherTabs = OtherTabs.at(path)
  }

  add(client: ClientHandle<unknown>, context: ScopedContext | undefined): void {
    if (this.#own.has(client)) return
    const membership = context?.[MEMBERSHIP]
    this.#own.set(client, membership)
    this.#otherTabs?.add(client)
    const leave = (): void => {
      this.#own.delete(client)
      this.#otherTabs?.delete(client)
    }
    if (membership) membership.whenOver(leave)
    else client.addEventListener('close', leave)
  }

  list(): Set<ClientHandle> {
    return new Set([...this.#inScope(), ...(this.#otherTabs?.clients() ?? [])] as ClientHandle[])
  }

  broadcast(data: unknown, except: readonly string[]): void {
    for (const client of this.#inScope()) if (!except.includes(client.id)) client.send(data)
    this.#otherTabs?.broadcast(data, except)
  }

  #inScope(): Array<ClientHandle<unknown>> {
    const visible = [...this.#own].filter(([, membership]) => membership?.isInScope() ?? true)
    return visible.map(([client]) => client)
  }
}
