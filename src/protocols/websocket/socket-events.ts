import { createEvent } from '../standard-event.ts'
import type { Closure } from './peer.ts'

export function messageEvent(data: unknown, origin: string, cancelable = false): Event {
  return createEvent(globalThis.MessageEvent, 'message', cancelable, { data, origin })
}

export function closeEvent(closure: Closure, cancelable = false): Event {
  return createEvent(globalThis.CloseEvent, 'close', cancelable, closure)
}
