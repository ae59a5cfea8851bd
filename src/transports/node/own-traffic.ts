import { OWN } from '../../core/base/symbols.ts'
import { builtin } from './builtins.ts'

const CHANNELS = [
  'http.client.request.created',
  'http.client.request.start',
  'http.client.request.error',
  'http.client.response.finish',
  'http.server.request.start',
  'http.server.response.created',
  'http.server.response.finish',
]

interface Message {
  readonly request?: { [OWN]?: true; socket?: { [OWN]?: true } | null }
}

/** Marks a request that standin makes, or the socket of a server that standin runs in memory. */
export function markAsOwn(target: object): void {
  Object.defineProperty(target, OWN, { value: true })
}

/**
 * Tracers learn of Node's HTTP traffic from diagnostics channels. They are to see the app's own
 * requests only, and not the plumbing that answers or relays them. Returns how to stop.
 */
export function hideOwnTraffic(): () => void {
  const channels = CHANNELS.map((name) => builtin('diagnostics_channel').channel(name))
  for (const channel of channels) {
    // A channel changes its prototype when it gains a subscriber, so the method is looked up late.
    channel.publish = (message): void => {
      const { request } = message as Message
      if (request?.[OWN] || request?.socket?.[OWN]) return
      Object.getPrototypeOf(channel).publish.call(channel, message)
    }
  }
  return () => channels.forEach((channel) => Reflect.deleteProperty(channel, 'publish'))
}
