import { StandinError } from '../../core/base/errors.ts'
import { builtin } from '../node/builtins.ts'
import { LOOPBACK } from '../node/socket-disguise.ts'
import { socketWire, type Wire } from './wire.ts'

/** It has no host, so nothing can make a guest dial anywhere but loopback. */
export interface BridgeAddress {
  readonly port: number
  readonly token: string
}

const ADDRESS = /^tcp:\/\/127\.0\.0\.1:([1-9]\d{0,4})\/([\w-]+)$/

export function formatAddress({ port, token }: BridgeAddress): string {
  return `tcp://${LOOPBACK}:${port}/${token}`
}

/** `origin` says where the text came from. The text is never printed, since it may hold a token. */
export function parseAddress(text: string, origin: string): BridgeAddress | StandinError {
  const [, port, token] = ADDRESS.exec(text) ?? []
  if (token && Number(port) < 2 ** 16) return { port: Number(port), token }
  return new StandinError(
    'ERR_STANDIN_BRIDGE',
    `${origin} does not name a bridge on ${LOOPBACK}, and no other is used. Pass on the value that standin gave it, unchanged.`,
  )
}

export function dial({ port }: BridgeAddress): Wire {
  return socketWire(builtin('net').connect(port, LOOPBACK))
}

/** For the host of a URL, or the address of a socket. */
export function isLoopback(host: string | undefined): boolean {
  return /^((.+\.)?localhost|(::ffff:)?127(\.\d+){3}|\[?::1\]?)$/.test(host ?? '')
}
