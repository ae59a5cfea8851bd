import type { FetchArguments } from '../fetch/fetch-call.ts'
import type { OpenedXhr } from '../xhr/xhr-hook.ts'
import type { XhrBody } from '../xhr/xhr-setup.ts'

/** Sends one of the page's calls on to its mocks: through the worker, or within the page. */
export interface Outlet {
  fetch(realFetch: typeof fetch, args: FetchArguments, call: FetchSummary): Promise<Response>
  xhr(opened: OpenedXhr, body: XhrBody): void
}

export interface FetchSummary {
  readonly method: string
  readonly url: string
  readonly mode: RequestMode | undefined
  readonly integrity: string | undefined
  readonly signal: AbortSignal | undefined
}
