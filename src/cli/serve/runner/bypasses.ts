import { AsyncLocalStorage } from 'node:async_hooks'
import { bypassEdits } from '../../../core/http/bypass.ts'
import { applyHeaderEdits } from '../../../core/http/headers.ts'
import type { Detour } from '../../../transports/http-server/site.ts'

/** Holds while the handlers are at work on a request. */
export const detours: AsyncLocalStorage<Detour> = new AsyncLocalStorage()

/**
 * `fetch(bypass(request))` asks for the real server, and here that is the proxy or nobody. So it is
 * sent back to this server with its mark, to be proxied, recorded and logged like any request that
 * passes. Batches and `server.connect()` in an event stream do the same underneath.
 */
export function redirectBypasses(): void {
  const { fetch } = globalThis
  globalThis.fetch = async (input, init) => {
    const unmarking = input instanceof Request && bypassEdits(input.headers.get('accept'))
    if (!unmarking) return fetch(input, init)
    const request = new Request(input, init)
    const { origin, pathname, search } = new URL(request.url)
    // Not that of the copy, which stops following once the copy is garbage.
    const signal = init?.signal ?? input.signal
    const detour = detours.getStore()
    if (!detour?.standsFor(origin)) {
      applyHeaderEdits(request.headers, unmarking)
      return fetch(request, { signal })
    }
    const { method, headers, redirect } = request
    // Whole, since some servers refuse a body of undeclared length.
    const body = request.body && (await request.arrayBuffer())
    return fetch(detour.local + pathname + search, { method, headers, body, redirect, signal })
  }
}
