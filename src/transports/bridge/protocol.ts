// What a guest (a process under `standin/register`) and a host (the process with the handlers) say
// to each other. Each request has a TCP connection of its own, so to hang up is to abort.
import { StandinError, type StandinErrorCode } from '../../core/base/errors.ts'
import type { FaultKind } from '../../core/exchange/network.ts'
import { HttpResponse } from '../../core/http/http-response.ts'
import { setResponseFields } from '../../core/http/response-fields.ts'
import type { Trailers } from '../../core/http/response-source.ts'
import type { HeaderLines } from '../node/raw-headers.ts'

/** Raise it on any change. Only the framing, `request.version` and `refused` must stay as they are. */
export const BRIDGE_VERSION = 1

/** The variable that tells a process where its bridge is. */
export const BRIDGE_VARIABLE = 'STANDIN_BRIDGE'

/** Sent as `Expect`. A server under the hook answers with a header of the same name. */
export const HOOK_PROBE = 'standin-register'

export interface WireError {
  readonly name: string
  readonly message: string
  readonly code?: string | undefined
}

export interface WireHead {
  readonly status: number
  readonly statusText: string
  readonly lines: HeaderLines
  readonly hasBody: boolean
}

export type WireVerdict =
  | { type: 'respond'; head: WireHead; isWhole: boolean; hasTrailers: boolean }
  | { type: 'truncate' }
  | { type: 'upgrade' }
  | {
      type: 'pass'
      headerEdits: Array<[string, string | null]>
      bypassed?: boolean | undefined
      isObserved: boolean
    }
  | {
      type: 'fail'
      error?: WireError | undefined
      cause?: WireError | undefined
      fault?: Exclude<FaultKind, 'truncated'> | undefined
    }
  | { type: 'refused'; reason: string }

/** Each is sent at most once on a connection. */
export interface Messages {
  /** From the guest, and always first. */
  request: {
    version: number
    token: string
    method: string
    url: string
    lines: HeaderLines
    hasBody: boolean
    /** Whether the guest runs a server of its own, to be asked after the host's handlers. */
    hasOwnMocks: boolean
    /** Whether the guest is a server that is calling itself, which is never a miss. */
    isToItself: boolean
    /** Only from a page of a dev server, which always has the same version as its host. */
    page?: { destination: string; credentials: RequestCredentials; cookies: string } | undefined
  }
  /** From the host: a handler has begun to read the request's body. */
  reading: true
  /** From the host: no handler has answered, so it is the turn of the guest's own. */
  offer: true
  /** From the guest: whether they have. */
  taken: boolean
  verdict: WireVerdict
  trailers: HeaderLines
  /** From the guest: what the real server said to a request that was passed, if anything. */
  real: WireHead | null
}

/** The bodies of those messages, and the two directions of an upgraded connection. */
export type StreamName = 'request' | 'response' | 'real' | 'from-client' | 'to-client'

export function toWireError(error: Error | undefined): WireError | undefined {
  if (!error) return undefined
  const { name, message, code } = error as NodeJS.ErrnoException
  return { name, message, code }
}

export function fromWireError(error: WireError | undefined): Error | undefined {
  if (!error) return undefined
  const { name, message, code } = error
  const rebuilt = code?.startsWith('ERR_STANDIN_')
    ? new StandinError(code as StandinErrorCode, '')
    : new (name === 'TypeError' ? TypeError : Error)()
  const stack = `${name}: ${message}`
  return Object.assign(rebuilt, { name, message, stack }, code && { code })
}

export function responseOf(head: WireHead, body: BodyInit | null, trailers?: Trailers): Response {
  const response = new HttpResponse(body, { status: head.status, headers: head.lines, trailers })
  return setResponseFields(response, { statusText: head.statusText })
}
