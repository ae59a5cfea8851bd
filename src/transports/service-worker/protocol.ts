// What a page and the worker say to each other. The worker only carries requests: all that decides
// on them lives in the page, so a copied worker file outlasts most releases.

export const WORKER_FILE = 'mockServiceWorker.js'

/** Raise it only for a change that an older worker, or an older page, would get wrong. */
export const PROTOCOL = 1

/** Sent to the worker itself, which wakes it. Each brings a port for the reply. */
export type Command =
  | { standin: 'hello' }
  | { standin: 'join'; lock: string; interest: Interest; claim: boolean }
  | { standin: 'leave'; lock: string }
  /** The page is stuck in a synchronous XHR for `url`, or with no `url`, is free again. */
  | { standin: 'block'; lock: string; url?: string }

/** The reply to every command, in every version of the protocol. */
export interface Greeting {
  protocol: number
  /** The sender's. A page has no other way to learn it. */
  clientId: string
}

/** Hands a page the port on which this run of the worker relays its requests. */
export interface Connect {
  standin: 'connect'
  lock: string
}

/** Sources of case-insensitive expressions for a URL's origin and path. They may match too much. */
export interface Interest {
  /** What any handler might match. */
  routes: string
  /** What is mocked at all. */
  covered: string
}

export type WorkerMessage =
  /** A request that may have a body waits for it, but keeps its place in the order. */
  | { type: 'request'; id: number; head: RequestHead; hasBody: boolean; isOwn: boolean }
  | { type: 'body'; id: number; body: ArrayBuffer }
  /** The real response of an observed pass, or none if it failed. */
  | { type: 'observed'; id: number; response?: WireResponse }
  | { type: 'list-frames'; id: number }
  | { type: 'adopt'; clientId: string }

export type PageMessage =
  | { type: 'interest'; interest: Interest }
  | { type: 'reply'; id: number; reply: Decision | Frame[] }
  | { type: 'abort'; id: number }
  | { type: 'unblock' }

export type Decision = { type: 'respond'; response: WireResponse } | Passing | { type: 'fail' }

export interface Passing {
  type: 'pass'
  headerEdits?: Array<[string, string | null]>
  /** An `abort` may follow, if the caller gives up. */
  abortable?: boolean
  /** The page wants a copy of the real response. */
  observed?: boolean
}

export interface Frame {
  clientId: string
  /** How many frames down from the page that lists it. */
  depth: number
}

export interface RequestHead extends Pick<
  Request,
  | 'url'
  | 'method'
  | 'cache'
  | 'credentials'
  | 'destination'
  | 'integrity'
  | 'keepalive'
  | 'mode'
  | 'redirect'
  | 'referrer'
  | 'referrerPolicy'
> {
  headers: Array<[string, string]>
}

export interface WireResponse {
  status: number
  statusText: string
  headers: Array<[string, string]>
  /** A port stands for a stream. */
  body: string | Uint8Array<ArrayBuffer> | MessagePort | null
}

export function transferablesOf({ body }: WireResponse): Transferable[] {
  return body instanceof MessagePort ? [body] : []
}
