import type { Socket } from 'node:net'
import type { Connect } from './upstream.ts'

// What undici publishes on its diagnostics channels.

export interface UndiciRequest {
  readonly method: string
  readonly origin: string | URL
}

export interface BeforeConnect {
  readonly connectParams: Pick<URL, 'protocol' | 'hostname' | 'port'>
  readonly connector: (params: object, done: Parameters<Connect>[0]) => void
}

export interface SendHeaders {
  readonly request: UndiciRequest
  readonly socket: Socket
  readonly headers: string
}
