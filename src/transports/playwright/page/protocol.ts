// The functions of this folder are sent to the page as text, so each may use only its arguments.
import type { FaultKind } from '../../../core/exchange/network.ts'

type Lines = Array<[string, string]>

export interface PageRequest {
  readonly method: string
  readonly url: string
  readonly lines: Lines
  /** In base64. */
  readonly body: string | undefined
  readonly destination: string | undefined
  readonly sendsCookies: boolean
}

export type PageVerdict =
  | { type: 'offer' }
  | { type: 'respond'; status: number; statusText: string; lines: Lines; feed: number | undefined }
  | { type: 'pass'; headerEdits: Array<[string, string | null]>; bypassed: boolean | undefined }
  | { type: 'fail'; fault: Exclude<FaultKind, 'truncated'> | undefined }

export interface PageEvent {
  readonly type: string
  readonly data: string
  readonly lastEventId: string
}

/** What a route cannot deliver, in a header that the page's `fetch` acts on and takes off. */
export interface Amendments {
  /** Where the body is to be read from. */
  readonly feed?: number | undefined
  /** Where mocked redirects have led. */
  readonly url?: string | undefined
  readonly statusText: string
}

/** What a page can ask of the test. */
export interface TestCalls {
  /** A new document has replaced whatever was reading in this frame. */
  greet(): Promise<void>
  /** The next item of a feed, or null at its end. */
  read(feed: number): Promise<unknown>
  cancel(feed: number): Promise<void>
  /** For a page that runs standin itself. After an offer, `answer` gives the verdict. */
  ask(id: string, request: PageRequest): Promise<PageVerdict>
  answer(id: string, isTaken: boolean): Promise<PageVerdict>
  /** The page has given that request up, or has had the real response to it. */
  end(id: string): Promise<void>
  takesSocket(url: string): Promise<boolean>
}

/** What the test can ask of a page. */
export interface PageCalls {
  /** Undefined unless the page's own `fetch` is waiting for that URL. */
  redirectModeOf(url: string): RequestRedirect | undefined
  /** Whether that call of `fetch` sends no cookies, whatever the browser has. */
  omitsCookies(url: string): boolean
  /** What a reconnecting `EventSource` sends as `Last-Event-ID`, which Playwright does not show. */
  lastEventIdOf(url: string): string | undefined
  /** Has a connecting `EventSource` take its events from a feed. Says whether there was one. */
  feedEventSource(url: string, feed: number): boolean
  /** How many calls of `fetch` and XHR, and reads of a body, are pending once the app has had a moment. */
  pendingCalls(): Promise<number>
}

export interface TestLink {
  /** Unique to one mock. It names the binding, the amendments' header and the page's calls. */
  readonly name: string
  readonly calls: Partial<PageCalls>
  call<Name extends keyof TestCalls>(
    name: Name,
    ...args: Parameters<TestCalls[Name]>
  ): ReturnType<TestCalls[Name]>
  bodyFrom(feed: number, signal: AbortSignal | null | undefined): ReadableStream<Uint8Array>
}
