import type { Amendments, TestLink } from './protocol.ts'

/** Gives `fetch` what a route cannot: a body that streams, a redirect's URL and a status text. */
export function amendFetch({ name, calls, bodyFrom }: TestLink): void {
  const realFetch = globalThis.fetch
  const waiting = new Set<{ url: string; redirect: RequestRedirect; omitsCookies: boolean }>()
  calls.redirectModeOf = (url) => [...waiting].find((call) => call.url === url)?.redirect
  calls.omitsCookies = (url) => [...waiting].some((call) => call.url === url && call.omitsCookies)

  function withFields(response: Response, fields: object): Response {
    const clone = (): Response => withFields(Response.prototype.clone.call(response), fields)
    for (const [field, value] of Object.entries({ ...fields, clone })) {
      Object.defineProperty(response, field, { value, configurable: true })
    }
    return response
  }

  function amend(response: Response, signal: AbortSignal | null | undefined): Response {
    const header = response.headers.get(name)
    if (header === null) return response
    const { feed, url, statusText } = JSON.parse(decodeURIComponent(header)) as Amendments
    const { status, type } = response
    const headers = new Headers(response.headers)
    headers.delete(name)
    if (feed !== undefined) headers.delete('content-length')
    const amended =
      feed === undefined ? response : new Response(bodyFrom(feed, signal), { status, headers })
    // Chromium turns the failure of a script's stream into a TypeError, even if it was an abort.
    for (const reader of ['arrayBuffer', 'blob', 'bytes', 'formData', 'json', 'text'] as const) {
      if (feed === undefined || !signal || !(reader in amended)) continue
      const read: () => Promise<unknown> = amended[reader].bind(amended)
      const value = (): Promise<unknown> =>
        read().catch((error) => Promise.reject(signal.aborted ? signal.reason : error))
      Object.defineProperty(amended, reader, { value, configurable: true, writable: true })
    }
    const redirected = url !== undefined
    return withFields(amended, { headers, type, statusText, redirected, url: url ?? response.url })
  }

  globalThis.fetch = async function fetch(input, init) {
    const request = input instanceof Request ? input : undefined
    const href = request?.url ?? String(input)
    const isOpaque = (init?.mode ?? request?.mode) === 'no-cors'
    if (isOpaque || !URL.canParse(href, document.baseURI)) return realFetch(input, init)
    const url = new URL(href, document.baseURI).href.split('#')[0]!
    const credentials = init?.credentials ?? request?.credentials
    const isSameOrigin = url.startsWith(`${location.origin}/`)
    const omitsCookies = isSameOrigin ? credentials === 'omit' : credentials !== 'include'
    const call = { url, redirect: init?.redirect ?? request?.redirect ?? 'follow', omitsCookies }
    waiting.add(call)
    try {
      return amend(await realFetch(input, init), init?.signal ?? request?.signal)
    } finally {
      waiting.delete(call)
    }
  }
}
