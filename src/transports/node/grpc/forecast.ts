import type { Mock } from '../../../core/dispatch/mock.ts'
import type { AnyHandler } from '../../../core/handlers/any-handler.ts'
import { splitUrl } from '../../../core/http/url.ts'
import { handlersOf } from '../../../core/scope/handler-set.ts'
import { originOf } from '../socket-disguise.ts'

/** What a channel is about to reach. A look-up comes before the port is known. */
export interface Target {
  readonly host: string
  readonly port?: number
  /** The name that a real look-up turned into this address. */
  readonly name?: string | undefined
}

const HOST_AND_PORT = /^(?:[^/]*:|\*)?\/\/(\[[^\]]+\]|:?[^/:]+)(?::([^/]+))?/

/**
 * Whether a gRPC channel is for the mocks, judged before it has made any call: a handler is meant
 * for its host, or calls that no handler takes are refused.
 */
export function isMockedTarget(mock: Mock, target: Target): boolean {
  // `only` and `except` speak of the host that the app named.
  if (!isCovered(mock, { ...target, host: target.name ?? target.host })) return false
  if (mock.settings.onUnhandledRequest === 'error') return true
  const handlers = handlersOf(mock.scope()).list()
  return handlers.some((handler) => isMeantFor(handler, target))
}

/** The channel's scheme is not known yet, so `only` and `except` count under either. */
function isCovered({ settings }: Mock, { host, port }: Target): boolean {
  // `only` may name a port. If this one is not it, the dial will look the host up for real.
  if (settings.only && port === undefined) return true
  const covered = [true, false].map((secure) => {
    const origin = originOf({ host, port: port ?? (secure ? 443 : 80), secure })
    return settings.covers(splitUrl(new URL(origin).href))
  })
  return settings.only ? covered.includes(true) : !covered.includes(false)
}

/** An HTTP handler counts only if it names the host. One for any origin was not written for gRPC. */
function isMeantFor({ info }: AnyHandler, { host, port }: Target): boolean {
  const { path, method, isRpc } = (info ?? {}) as Record<string, unknown>
  if (typeof path !== 'string' || (typeof method === 'string' && !/^post$/i.test(method)))
    return false
  const [, wantedHost, wantedPort] = HOST_AND_PORT.exec(path) ?? []
  if (wantedHost === undefined) return isRpc === true
  return fitsHost(wantedHost, host) && (port === undefined || fitsPort(wantedPort, port))
}

function fitsHost(pattern: string, host: string): boolean {
  if (pattern.startsWith('[')) return pattern === `[${host}]`
  const literals = pattern.split(/\*|:\w+/).map((text) => text.replace(/\W/g, '\\$&'))
  return new RegExp(`^${literals.join('.*')}$`, 'i').test(host)
}

/** grpc-js dials 443 for a target with no port, even without TLS. */
function fitsPort(pattern: string | undefined, port: number): boolean {
  if (pattern === undefined) return port === 443 || port === 80
  return !/^\d+$/.test(pattern) || Number(pattern) === port
}
