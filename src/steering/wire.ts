// What passes between the panel and a mock in another process. None of it is public: both ends
// come from one build, so any release may change it.
import type { Outcome } from '../core/journal/journal-entry.ts'
import type { Answerer, Setup } from './views.ts'

/** The routes under this path are the panel's own. */
export const PANEL_ROUTES = 'internal/'

export const MOST_JSON_MEGABYTES = 1
export const MOST_HAR_MEGABYTES = 32

export type Side = 'server' | 'browser'
export type BodyState = 'whole' | 'arriving' | 'missing'

/** What has changed since the revision that the panel named. */
export interface Changes {
  /** Differs for each run of the mock. What the panel holds of another run is out of date. */
  readonly run: string
  readonly revision: number
  readonly setup?: (Setup & { readonly problem?: string | undefined }) | undefined
  readonly requests: readonly WireRequest[]
  /** The serials of all listed requests, as ranges that include both ends. */
  readonly listed: ReadonlyArray<readonly [first: number, last: number]>
}

/** A request without its bodies and frames, which are fetched when someone looks at them. */
export interface WireRequest {
  /** Counts up in the order of arrival. */
  readonly serial: number
  readonly id: string
  readonly side?: Side | undefined
  readonly startedAt: number
  readonly duration?: number | undefined
  readonly outcome: Outcome
  readonly answerer?: Answerer | undefined
  readonly diagnosis?: string | undefined
  readonly error?: { readonly message: string; readonly stack: string } | undefined
  readonly operation?: { readonly type: string; readonly name: string } | undefined
  readonly frameCount?: number | undefined
  /** Counts the changes to the entry's `decoded`, if it has one. That too is fetched when shown. */
  readonly decodedRevision?: number | undefined
  readonly request: WireMessage & { readonly method: string; readonly url: string }
  readonly response?:
    | (WireMessage & { readonly status: number; readonly statusText: string })
    | undefined
}

export interface WireMessage {
  readonly headers: Array<[name: string, value: string]>
  readonly body: BodyState
  /** The bytes of the body so far. */
  readonly size: number
}

export interface WireFrame {
  readonly from: 'client' | 'server'
  readonly at: number
  /** In base64 if `isBinary`. */
  readonly data: string
  readonly isBinary: boolean
}
