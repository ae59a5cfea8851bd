import { PAGE_NETWORK } from '../../core/base/symbols.ts'
import { isHttpUrl } from '../../core/http/url.ts'
import { absoluteUrl } from '../absolute-url.ts'
import type { FetchArguments } from '../fetch/fetch-call.ts'
import { snapshotInit } from '../fetch/init-snapshot.ts'
import { isRequest } from '../fetch/is-request.ts'
import { patch } from '../patch.ts'
import { unlessAborted } from '../unless-aborted.ts'
import { hookXhr, retarget } from '../xhr/xhr-hook.ts'
import type { XhrSetup } from '../xhr/xhr-setup.ts'
import { wrapFrameFetch } from './frame-fetch.ts'
import { holdXhr } from './held-xhr.ts'
import type { Outlet } from './outlet.ts'

export interface CallHooks {
  /** With a promise, the call is held until that settles. */
  outletFor(url: string): Outlet | Promise<Outlet>
  isHolding(): boolean
  /** Whether the page mocks without a worker. */
  isWithoutWorker(): boolean
  /** Called before a synchronous XHR is sent. It may throw to refuse it, or return a clean-up. */
  onSynchronous(setup: XhrSetup): (() => void) | undefined
}

/** Hands each call of `fetch` and XHR to its outlet. Returns how to stop. */
export function watchCalls(hooks: CallHooks): () => void {
  const stops = [watchFetch(hooks), watchXhr(hooks)]
  return () => stops.forEach((stop) => stop())
}

function watchFetch({ outletFor, isWithoutWorker }: CallHooks): () => void {
  const pageFetch = globalThis.fetch
  let isActive = true

  async function send(
    realFetch: typeof fetch,
    args: FetchArguments,
    base?: string,
  ): Promise<Response> {
    const [input, init] = args
    const request = isRequest(input) ? input : undefined
    const url = isActive && httpUrlOf(request?.url ?? input, base)
    if (!url) return realFetch(...args)
    const method = String(init?.method ?? request?.method ?? 'GET')
    const signal = init?.signal === undefined ? request?.signal : (init.signal ?? undefined)
    let outlet = outletFor(url)
    if (base) args = [request ?? url, init]
    if (isPending(outlet)) {
      args = [request ?? url, init && snapshotInit(init)]
      outlet = await unlessAborted(outlet, signal)
    }
    const { mode = request?.mode, integrity = request?.integrity } = init ?? {}
    return outlet.fetch(realFetch, args, { method, url, mode, integrity, signal })
  }

  const fetch = (...args: FetchArguments): Promise<Response> => send(pageFetch, args)
  const restore = patch(globalThis, 'fetch', Object.assign(fetch, pageFetch))
  const stopFrames = wrapFrameFetch((realm, own, args) => {
    // Called on this window, it makes a request of this page's.
    if (realm === window) return send(own, args)
    const hasOwnMocks = PAGE_NETWORK in realm
    // Browsers keep a blank frame from the worker. Its requests differ in nothing from this page's.
    const isBlank = realm.location.href === 'about:blank'
    if (hasOwnMocks || !(isBlank || isWithoutWorker())) return own(...args)
    return send(isWithoutWorker() ? own : pageFetch, args, realm.document.baseURI)
  })
  return () => {
    isActive = false
    restore()
    stopFrames()
  }
}

function watchXhr({ outletFor, isHolding, onSynchronous }: CallHooks): () => void {
  return hookXhr((opened) => {
    const { xhr, setup, native } = opened
    const wasOpenedEarly = isHolding()
    return (body) => {
      if (setup.rest.length > 0 && !setup.rest[0]) {
        const cleanUp = onSynchronous(setup)
        try {
          return native.send.call(xhr, body)
        } finally {
          cleanUp?.()
        }
      }
      const outlet = outletFor(setup.url)
      if (isPending(outlet)) return holdXhr(opened, body, outlet)
      // Firefox settles in `open()` whether a worker sees the request.
      if (wasOpenedEarly) retarget(opened, setup)
      outlet.xhr(opened, body)
    }
  })
}

/** Not by `instanceof`: zone.js replaces the global `Promise`. */
function isPending(outlet: Outlet | Promise<Outlet>): outlet is Promise<Outlet> {
  return 'then' in outlet
}

function httpUrlOf(input: unknown, base: string | undefined): string | undefined {
  try {
    const href = absoluteUrl(String(input), base)
    return isHttpUrl(href) ? href : undefined
  } catch {
    // `fetch` reports a bad URL itself.
    return undefined
  }
}
