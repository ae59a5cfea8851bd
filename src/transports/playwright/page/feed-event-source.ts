import type { PageEvent, TestLink } from './protocol.ts'

/**
 * Lets the test send events to an `EventSource` whose request it is holding. When they end it
 * answers that request, and the browser reconnects as it would have.
 */
export function feedEventSource({ calls, call }: TestLink): void {
  const Native = globalThis.EventSource
  /** Those that the page has not closed, each with the id of its last mocked event. */
  const sources = new Map<EventSource, string>()
  const fed = new WeakSet<EventSource>()

  async function relay(source: EventSource, feed: number): Promise<void> {
    const { origin } = new URL(source.url)
    source.dispatchEvent(new Event('open'))
    for (;;) {
      const event = (await call('read', feed)) as PageEvent | null
      if (!event || source.readyState === Native.CLOSED) return
      sources.set(source, event.lastEventId)
      source.dispatchEvent(new MessageEvent(event.type, { ...event, origin }))
    }
  }

  const connectingTo = (url: string): EventSource | undefined =>
    [...sources.keys()].find(
      (it) => it.url.split('#')[0] === url && it.readyState === Native.CONNECTING,
    )

  calls.lastEventIdOf = (url) => sources.get(connectingTo(url)!)
  calls.feedEventSource = (url, feed) => {
    const source = connectingTo(url)
    if (!source) return false
    fed.add(source)
    relay(source, feed).catch(() => {})
    return true
  }

  globalThis.EventSource = class EventSource extends Native {
    constructor(url: string | URL, init?: EventSourceInit) {
      super(url, init)
      sources.set(this, '')
      this.addEventListener('open', (event) => {
        if (event.isTrusted && fed.has(this)) event.stopImmediatePropagation()
      })
      this.addEventListener('error', (event) => event.isTrusted && fed.delete(this))
    }

    override get readyState(): number {
      const state = Reflect.get(Native.prototype, 'readyState', this)
      return state === Native.CONNECTING && fed.has(this) ? Native.OPEN : state
    }

    override close(): void {
      sources.delete(this)
      super.close()
    }
  }
}
