import type { HeaderEdits } from '../../core/http/headers.ts'
import { patch } from '../patch.ts'
import { guardEvents, isHideable } from './hidden-events.ts'
import { toSetup, withoutHeaders, type XhrBody, type XhrSetup } from './xhr-setup.ts'

/** One use of an XHR, from an `open()` to the next. */
export interface OpenedXhr {
  readonly xhr: XMLHttpRequest
  readonly setup: XhrSetup
  /** The methods as they were before the hook. */
  readonly native: Pick<XMLHttpRequest, 'open' | 'setRequestHeader' | 'send' | 'abort'>
  isCurrent(): boolean
  /** Whether the app has called `abort()`. */
  isAborted?: boolean
  /** Set by whoever has the request in hand, to end it and then call the next native `open()`. */
  reopen?(open: () => void): void
}

type Send = (body: XhrBody) => void

/** What `overrideMimeType()` was given. It outlasts `open()`. */
export const mimeOverrides: WeakMap<XMLHttpRequest, string> = new WeakMap()

/**
 * Patches the prototype, so that saved references and `instanceof` keep working, and returns how
 * to stop. `onOpen` is called for each HTTP request, and gives what is to stand in for `send()`.
 */
export function hookXhr(onOpen: (opened: OpenedXhr) => Send): () => void {
  const prototype = globalThis.XMLHttpRequest?.prototype
  if (!prototype) return () => {}
  const { open, setRequestHeader, send, abort, addEventListener, overrideMimeType } = prototype
  const native = { open, setRequestHeader, send, abort }
  const uses = new WeakMap<XMLHttpRequest, { opened?: OpenedXhr; send?: Send | undefined }>()
  let isActive = true

  const methods: Partial<XMLHttpRequest> & ThisType<XMLHttpRequest> = {
    open(...args: [method: string, url: string | URL, ...XhrSetup['rest']]) {
      const previous = uses.get(this) ?? {}
      const openNative = (): void => Reflect.apply(open, this, args)
      const setup = toSetup(...args)
      const isCurrent = (): boolean => uses.get(this)?.opened === opened
      const opened: OpenedXhr | undefined = setup && { xhr: this, setup, native, isCurrent }
      // Noted first, because `open()` fires an event whose listener may go on to send.
      uses.set(this, opened ? { opened, send: onOpen(opened) } : {})
      try {
        if (previous.opened?.reopen) previous.opened.reopen(openNative)
        else openNative()
      } catch (error) {
        uses.set(this, previous)
        throw error
      }
      guardEvents(this)
    },
    addEventListener(...args: Parameters<XMLHttpRequest['addEventListener']>) {
      if (isHideable(args[0])) guardEvents(this)
      addEventListener.apply(this, args)
    },
    abort() {
      const opened = uses.get(this)?.opened
      if (opened) opened.isAborted = true
      abort.call(this)
    },
    setRequestHeader(name, value) {
      setRequestHeader.call(this, name, value)
      const use = uses.get(this)
      if (use?.send) use.opened?.setup.headers.push([name, String(value)])
    },
    send(body: XhrBody = null) {
      const use = uses.get(this)
      const standIn = use?.send
      if (!isActive || !standIn) return send.call(this, body)
      use.send = undefined
      standIn(body)
    },
  }
  // React Native has no such method.
  if (typeof overrideMimeType === 'function') {
    methods.overrideMimeType = function (this: XMLHttpRequest, mimeType) {
      overrideMimeType.call(this, mimeType)
      mimeOverrides.set(this, mimeType)
    }
  }

  const restores = Object.entries(methods).map(([name, method]) =>
    patch(prototype, name as keyof XMLHttpRequest, method),
  )
  return () => {
    isActive = false
    for (const restore of restores) restore()
  }
}

/** Opens the XHR afresh: it has no other way to change its URL, or to take a header back. */
export function retarget(
  { xhr, native }: OpenedXhr,
  { method, url, rest, headers }: XhrSetup,
  edits: HeaderEdits = new Map(),
): void {
  const { responseType } = xhr
  // Silent before `send()`. React Native needs it before a second `open()`, and forgets the type.
  native.abort.call(xhr)
  Reflect.apply(native.open, xhr, [method, url, ...rest])
  xhr.responseType = responseType
  for (const [name, value] of [...withoutHeaders(headers, [...edits.keys()]), ...edits]) {
    if (value !== null) native.setRequestHeader.call(xhr, name, value)
  }
}
