import type { FetchArguments } from '../fetch/fetch-call.ts'

/** `own` is the frame's `fetch` as it was, and `realm` the window that it was called on. */
type FrameFetch = (realm: Window, own: typeof fetch, args: FetchArguments) => Promise<Response>

/** Shared by every start, because a borrowed `fetch` is kept through a stop and the next start. */
let send: FrameFetch | undefined
const wrapped = /* @__PURE__ */ new WeakSet<object>()

/**
 * Wraps the `fetch` of each same-origin frame, and returns how to stop. Libraries such as Sentry
 * borrow it, to get round whatever has wrapped the page's own.
 */
export function wrapFrameFetch(sender: FrameFetch): () => void {
  send = sender

  function wrap(element: EventTarget | null): void {
    // A cross-origin frame has no document to show.
    const frame = (element as HTMLIFrameElement).contentDocument?.defaultView
    // A frame's globals may outlive its first document, so one of them marks it.
    if (!send || !frame || wrapped.has(frame.Function)) return
    wrapped.add(frame.Function)
    const own = frame.fetch
    frame.fetch = function fetch(this: Window | undefined, ...args: FetchArguments) {
      const bound = own.bind(this)
      return send ? send(this?.document ? this : frame, bound, args) : bound(...args)
    }
  }

  // A frame is reached through its element, or once it has loaded, through `window.frames`.
  const { prototype } = HTMLIFrameElement
  const original = Object.getOwnPropertyDescriptor(prototype, 'contentWindow')!
  Object.defineProperty(prototype, 'contentWindow', {
    get(this: HTMLIFrameElement): unknown {
      wrap(this)
      return original.get!.call(this)
    },
  })
  const onLoad = ({ target }: Event): void => wrap(target)
  document.addEventListener('load', onLoad, true)
  document.querySelectorAll('iframe').forEach(wrap)

  return () => {
    if (send === sender) send = undefined
    Object.defineProperty(prototype, 'contentWindow', original)
    document.removeEventListener('load', onLoad, true)
  }
}
