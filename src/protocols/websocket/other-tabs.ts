import { warn } from '../../core/base/log.ts'
import { isNode } from '../../core/base/platform.ts'
import type { ClientHandle } from '../../core/exchange/connection-handles.ts'
import { createRequestId } from '../../core/exchange/exchange.ts'
import { redactUrl } from '../../core/http/redaction.ts'

/** Tabs may run different releases. A change to `Note` needs a new version here. */
const CHANNEL_PREFIX = 'standin:websocket:1:'

type Note =
  | { type: 'hello' }
  | { type: 'clients'; tab: string; clients: Array<{ id: string; url: string }> }
  | { type: 'broadcast'; data: unknown; except: readonly string[] }
  | { type: 'send'; id: string; data: unknown }
  | { type: 'close'; id: string; code: number | undefined; reason: string | undefined }

type Client = ClientHandle<unknown>

/** One for each path, however many links it has, or a client would get a broadcast from each. */
const byPath = new Map<string, OtherTabs>()

/** Joins this tab's links to a path with those of the origin's other tabs. Nothing is stored. */
export class OtherTabs {
  readonly #id = createRequestId()
  readonly #channel: BroadcastChannel
  readonly #own = new Set<Client>()
  readonly #byTab = new Map<string, Client[]>()

  /** Undefined outside a browser. In Node a channel would keep the process alive. */
  static at(path: string): OtherTabs | undefined {
    const hasTabs = typeof document !== 'undefined' && typeof BroadcastChannel !== 'undefined'
    if (!hasTabs || isNode()) return undefined
    if (!byPath.has(path)) byPath.set(path, new OtherTabs(path))
    return byPath.get(path)
  }

  private constructor(path: string) {
    this.#channel = new BroadcastChannel(CHANNEL_PREFIX + path)
    this.#channel.onmessage = ({ data }: MessageEvent<Note>) => this.#receive(data)
    this.#post({ type: 'hello' })
    addEventListener('pagehide', () => this.#announce([]))
    addEventListener('pageshow', ({ persisted }) => {
      if (!persisted) return
      // Back from the browser's cache, where it heard nothing.
      this.#byTab.clear()
      this.#post({ type: 'hello' })
      this.#announce()
    })
  }

  clients(): Client[] {
    return [...this.#byTab.values()].flat()
  }

  add(client: Client): void {
    this.#own.add(client)
    this.#announce()
  }

  delete(client: Client): void {
    if (this.#own.delete(client)) this.#announce()
  }

  /** Sent to all tabs, so that it also reaches clients that this one has yet to hear of. */
  broadcast(data: unknown, except: readonly string[]): void {
    try {
      this.#post({ type: 'broadcast', data, except })
    } catch (error) {
      // An extension's message may hold what cannot be copied, which is fine in a single tab.
      if (this.clients().some(({ id }) => !except.includes(id))) throw error
    }
  }

  /** Tells the others which clients this tab has. */
  #announce(own: Client[] = [...this.#own]): void {
    const clients = own.map(({ id, url }) => ({ id, url: url.href }))
    this.#post({ type: 'clients', tab: this.#id, clients })
  }

  #receive(note: Note): void {
    const own = [...this.#own]
    if (note.type === 'hello') {
      if (own.length > 0) this.#announce()
    } else if (note.type === 'clients') {
      const known = this.#byTab.get(note.tab)
      const clients = note.clients.map(
        ({ id, url }) => known?.find((client) => client.id === id) ?? this.#remote(id, url),
      )
      if (clients.length > 0) this.#byTab.set(note.tab, clients)
      else this.#byTab.delete(note.tab)
    } else if (note.type === 'broadcast') {
      for (const client of own) if (!note.except.includes(client.id)) client.send(note.data)
    } else {
      const client = own.find(({ id }) => id === note.id)
      if (note.type === 'send') client?.send(note.data)
      else client?.close(note.code, note.reason)
    }
  }

  #remote(id: string, url: string): Client {
    const cannotListen = (): void =>
      warn(
        `This client of ${redactUrl(String(url))} is in another tab, so its events never fire here. Listen in the link's "connection" listener, which runs in that tab.`,
      )
    return {
      id,
      url: new URL(url),
      send: (data) => this.#post({ type: 'send', id, data }),
      close: (code, reason) => this.#post({ type: 'close', id, code, reason }),
      addEventListener: cannotListen,
      removeEventListener: cannotListen,
    }
  }

  #post(note: Note): void {
    this.#channel.postMessage(note)
  }
}
