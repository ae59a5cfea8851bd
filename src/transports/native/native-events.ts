import type { EventFactory } from '../xhr/mocked-xhr.ts'

/**
 * Makes the events that React Native's XHR accepts, or gives undefined where they are standard.
 * Their class is not always global, and a global `Event` may be a polyfill that the XHR refuses,
 * so the class is taken from an event that an XHR fires itself.
 */
export function nativeEventFactory(): EventFactory | undefined {
  if (typeof XMLHttpRequest === 'undefined' || typeof document !== 'undefined') return undefined
  let OwnEvent: typeof Event | undefined
  const probe = new XMLHttpRequest()
  probe.onreadystatechange = (event) => (OwnEvent = event.constructor as typeof Event)
  probe.open('GET', 'https://never-sent.test/')

  const create = (type: string): Event => {
    try {
      return new OwnEvent!(type)
    } catch {
      // Older versions dispatch plain objects, which they wrap themselves.
      return { type } as Event
    }
  }
  return (type, progress) => Object.assign(create(type), progress)
}
