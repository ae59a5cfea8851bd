// Some of an XHR's native events must reach none of the app's listeners.

type Filter = (event: Event) => boolean

const HIDEABLE_EVENTS = ['loadstart', 'abort'] as const

const filters = new WeakMap<XMLHttpRequest, Set<Filter>>()

export function isHideable(type: string): boolean {
  return HIDEABLE_EVENTS.some((hideable) => hideable === type)
}

/** Call it before a listener is added: Chromium calls an XHR's listeners strictly in order. */
export function guardEvents(xhr: XMLHttpRequest): void {
  if (filters.has(xhr)) return
  const active = new Set<Filter>()
  filters.set(xhr, active)
  const guard = (event: Event): void => {
    if ([...active].some((hides) => hides(event))) event.stopImmediatePropagation()
  }
  for (const type of HIDEABLE_EVENTS) {
    const handler = xhr[`on${type}`]
    xhr[`on${type}`] = null
    xhr.addEventListener(type, guard, true)
    xhr[`on${type}`] = handler
  }
}

/** Returns how to stop. */
export function hideEvents(xhr: XMLHttpRequest, hides: Filter): () => void {
  filters.get(xhr)?.add(hides)
  return () => filters.get(xhr)?.delete(hides)
}

/**
 * A caller gets `loadstart` while it calls `send()`, long before the verdict. If the request then
 * goes out, the native `send()` fires a second one.
 */
export function withoutLoadStart(xhr: XMLHttpRequest, send: () => void): void {
  const stop = hideEvents(xhr, ({ type }) => type === 'loadstart')
  try {
    send()
  } finally {
    stop()
  }
}
