import type { Socket } from 'node:net'
import type { Connect } from './upstream.ts'

// What undici publishes on its diagnostics channels.

export interface UndiciRequest {
  readonly method: string
  readonly origin: string | URL
  readonly path: string
  /** Names and values in turn. */
  readonly headers: unknown
  readonly body: unknown
  readonly upgrade: string | null
}

export interface RequestMessage {
  readonly request: UndiciRequest
}

export interface BeforeConnect {
  readonly connectParams: Pick<URL, 'protocol' | 'hostname' | 'port'>
  readonly connector: (params: object, done: Parameters<Connect>[0]) => void
}

export interface SendHeaders extends RequestMessage {
  readonly socket: Socket
  readonly headers: string
}

export interface ResponseHeaders extends RequestMessage {
  readonly response: {
    readonly statusCode: number
    readonly statusText: string
    /** Names and values in turn. Over HTTP/2 it may be an object instead. */
    readonly headers: ReadonlyArray<Buffer | string> | NodeJS.Dict<string | string[]>
  }
}
