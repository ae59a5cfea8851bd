declare const self: ServiceWorkerGlobalScope

/** The top frame of a stack is the only place that names the file which is running. */
const topFrame = /^.*:\/\/.*$/m.exec(new Error().stack ?? '')?.[0]

/** Whether an app's own worker has loaded this file with `importScripts`. */
export const isEmbedded: boolean = !topFrame?.includes(location.href)

/**
 * Fetches a request that turned out not to be mocked. By then the real event is spent,
 * so an app's own listeners are offered a copy of it.
 */
export function fetchAsTheAppWould(event: FetchEvent, request: Request): Promise<Response> {
  let response: Response | PromiseLike<Response> | undefined
  if (isEmbedded) {
    const { clientId, resultingClientId, preloadResponse, handled } = event
    const copy = new FetchEvent('fetch', { request, clientId, resultingClientId })
    const respondWith: FetchEvent['respondWith'] = (given) => {
      response = given
      copy.stopImmediatePropagation()
    }
    Object.defineProperties(copy, {
      respondWith: { value: respondWith },
      waitUntil: { value: event.waitUntil.bind(event) },
      preloadResponse: { value: preloadResponse },
      handled: { value: handled },
    })
    self.dispatchEvent(copy)
  }
  return Promise.resolve(response ?? fetch(request))
}
