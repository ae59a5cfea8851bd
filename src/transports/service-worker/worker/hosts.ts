import { fromLockName } from '../lock-names.ts'
import { Host } from './host.ts'

declare const self: ServiceWorkerGlobalScope

/** Knows whose handlers each client uses. `null` stands for nobody's. */
export class Hosts {
  #restoring: Promise<void> | undefined
  #isRestored = false
  readonly #byClient = new Map<string, { host: Host; watch: AbortController }>()
  /** The client that started each Web Worker. */
  readonly #parents = new Map<string, string>()
  /** For clients that are no hosts. It holds only until a host comes or goes. */
  #inherited = new Map<string, Host | null | Promise<Host | null>>()

  /**
   * Settles once the worker knows again what it knew before it was stopped. Only an active worker
   * may ask: Firefox cuts a page off for good from one that writes to it before it is installed.
   */
  restored(): Promise<void> {
    return (this.#restoring ??= this.#restore().finally(() => (this.#isRestored = true)))
  }

  /** Starts relaying to the page that holds this lock, if it is not doing so already. */
  add(lock: string): Host | undefined {
    const record = fromLockName(lock)
    if (record?.kind !== 'host') return undefined
    const current = this.#byClient.get(record.clientId)?.host
    if (current?.lock === lock) return current

    const host = new Host(lock, record)
    const watch = new AbortController()
    this.#byClient.set(host.clientId, { host, watch })
    this.#inherited = new Map()
    // The lock comes free when the page closes, however it closes.
    const onClosed = (): void => {
      this.remove(lock)
      host.close()
    }
    navigator.locks.request(lock, { signal: watch.signal }, onClosed).catch(() => {})
    return host
  }

  byLock(lock: string): Host | undefined {
    return [...this.#byClient.values()].find(({ host }) => host.lock === lock)?.host
  }

  /** Stops relaying to a page. It still answers what it has been sent. */
  remove(lock: string): void {
    for (const { host, watch } of this.#byClient.values()) {
      if (host.lock !== lock) continue
      watch.abort()
      this.#byClient.delete(host.clientId)
      this.#inherited = new Map()
    }
  }

  /** The host to relay a request to. It is a promise only where it cannot be told at once. */
  for(event: FetchEvent): Host | null | Promise<Host | null> {
    if (!this.#isRestored) return this.restored().then(() => this.for(event))
    const { request, clientId, resultingClientId } = event
    if (resultingClientId && request.destination === 'document') {
      this.#inherited.set(resultingClientId, null)
    } else if (resultingClientId && request.destination.endsWith('worker')) {
      this.#parents.set(resultingClientId, clientId)
      void this.#of(resultingClientId)
    }

    if (![...this.#byClient.values()].some(({ host }) => host.wants(request))) return null
    const ifWanted = (host: Host | null): Host | null => (host?.wants(request) ? host : null)
    const host = clientId ? this.#of(clientId) : this.#ofReferrer(request.referrer)
    return host instanceof Promise ? host.then(ifWanted) : ifWanted(host)
  }

  async #restore(): Promise<void> {
    const { held = [] } = await navigator.locks.query()
    for (const { name = '' } of held) {
      const record = fromLockName(name)
      if (record?.kind === 'child') this.#parents.set(record.clientId, record.parentId)
      else this.add(name)
    }
  }

  #of(clientId: string): Host | null | Promise<Host | null> {
    const inherited = this.#inherited
    const known = this.#byClient.get(clientId)?.host ?? inherited.get(clientId)
    if (known !== undefined) return known
    const search = this.#search(clientId)
    inherited.set(clientId, search)
    void search.then((host) => inherited.set(clientId, host))
    return search
  }

  async #search(clientId: string): Promise<Host | null> {
    const parentId = this.#parents.get(clientId)
    if (parentId) {
      const host = await this.#of(parentId)
      host?.send({ type: 'adopt', clientId })
      return host
    }
    const client = await self.clients.get(clientId)
    if (client?.type === 'window') {
      return client.frameType === 'nested' ? this.#nearestAbove(clientId) : null
    }
    // Nothing says who made a worker from a blob. It is certain only while there is a single tab.
    const windows = await self.clients.matchAll({ includeUncontrolled: true })
    const tabs = windows.filter(({ frameType }) => frameType !== 'nested')
    const [only, ...others] = this.#byClient.values()
    return only && others.length === 0 && tabs.length === 1 ? only.host : null
  }

  /**
   * Only a page can tell which frames are its own. Once a tab has claimed this one, the other tabs
   * are not waited for: they may be frozen, or paused in a debugger.
   */
  async #nearestAbove(frameId: string): Promise<Host | null> {
    const claims: Array<{ host: Host; depth: number }> = []
    let onClaimedByTab!: () => void
    const claimedByTab = new Promise<undefined>(
      (resolve) => (onClaimedByTab = () => resolve(undefined)),
    )
    const ask = async ({ host }: { host: Host }): Promise<void> => {
      const isTab = (await self.clients.get(host.clientId))?.frameType !== 'nested'
      const frames = await Promise.race([host.listFrames(), ...(isTab ? [claimedByTab] : [])])
      const frame = frames?.find(({ clientId }) => clientId === frameId)
      if (frame) claims.push({ host, depth: frame.depth })
      if (frame && isTab) onClaimedByTab()
    }
    await Promise.all([...this.#byClient.values()].map(ask))
    return claims.sort((a, b) => a.depth - b.depth)[0]?.host ?? null
  }

  /** Browsers do not always name the client that a navigation came from. */
  async #ofReferrer(referrer: string): Promise<Host | null> {
    if (!referrer.startsWith(`${location.origin}/`)) return null
    // The most recently focused comes first. A client's URL may not have followed `pushState`.
    const windows = await self.clients.matchAll()
    const source = windows.find(({ url }) => url.split('#')[0] === referrer) ?? windows[0]
    return source ? this.#of(source.id) : null
  }
}
