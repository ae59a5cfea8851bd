import type { ClientHandle, ConnectionContext } from '../../core/handlers/connection-handler.ts'
import { OtherTabs } from './other-tabs.ts'

/** In a connection's context: whether the code that is running now shares its scope. */
export const IS_IN_SCOPE: unique symbol = Symbol.for('standin.is-in-scope')

export type ScopedContext = ConnectionContext & { [IS_IN_SCOPE]?: () => boolean }

/** The clients of one link. Those of one boundary are hidden from the boundaries beside it. */
export class LinkClients {
  readonly #own = new Map<ClientHandle<unknown>, ScopedContext | undefined>()
  readonly #otherTabs: OtherTabs | undefined

  constructor(path: string) {
    this.#otherTabs = OtherTabs.join(path, () => this.#inScope())
  }

  add(client: ClientHandle<unknown>, context: ScopedContext | undefined): void {
    if (this.#own.has(client)) return
    this.#own.set(client, context)
    this.#otherTabs?.announce()
    client.addEventListener(
      'close',
      () => {
        this.#own.delete(client)
        this.#otherTabs?.announce()
      },
      { capture: true },
    )
  }

  list(): Set<ClientHandle> {
    // A client that two links to the same path share is known both ways.
    const all = [...(this.#otherTabs?.clients() ?? []), ...this.#inScope()]
    return new Set(new Map(all.map((client) => [client.id, client as ClientHandle])).values())
  }

  broadcast(data: unknown, except: readonly string[]): void {
    const own = this.#inScope()
    for (const client of own) if (!except.includes(client.id)) client.send(data)
    this.#otherTabs?.broadcast(data, [...except, ...own.map(({ id }) => id)])
  }

  #inScope(): Array<ClientHandle<unknown>> {
    const visible = [...this.#own].filter(([, context]) => context?.[IS_IN_SCOPE]?.() ?? true)
    return visible.map(([client]) => client)
  }
}
