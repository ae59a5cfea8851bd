import { patch } from '../patch.ts'
import type { PageCalls } from './page-calls.ts'

/** Notes each call of `fetch` and XHR, and changes none. Returns how to stop. */
export function watchCalls(calls: PageCalls): () => void {
  let isActive = true
  const expect: PageCalls['expect'] = (...call) => (isActive ? calls.expect(...call) : () => {})
  const restores = [watchFetch(expect), ...watchXhr(expect)]
  return () => {
    isActive = false
    for (const restore of restores) restore()
  }
}

function watchFetch(expect: PageCalls['expect']): () => void {
  const realFetch = globalThis.fetch
  function fetch(...args: Parameters<typeof realFetch>): Promise<Response> {
    const [input, init] = args
    const request = (input as Request | undefined)?.clone ? (input as Request) : undefined
    const method = String(init?.method ?? request?.method ?? 'GET')
    const signal = init?.signal === undefined ? request?.signal : init.signal
    const forget = expect(method, request?.url ?? String(input), { signal })
    return realFetch(...args).finally(forget)
  }
  return patch(globalThis, 'fetch', Object.assign(fetch, realFetch))
}

interface OpenXhr {
  readonly method: string
  readonly url: string
  /** Present while it is being sent. */
  end?(): void
}

function watchXhr(expect: PageCalls['expect']): Array<() => void> {
  const { prototype } = XMLHttpRequest
  const { open: realOpen, send: realSend } = prototype
  const opened = new WeakMap<XMLHttpRequest, OpenXhr>()

  function open(this: XMLHttpRequest, ...args: [string, string | URL, boolean?]): void {
    // Opening again ends the previous request, without an event.
    opened.get(this)?.end?.()
    const isSynchronous = args.length > 2 && !args[2]
    if (!isSynchronous) opened.set(this, { method: String(args[0]), url: String(args[1]) })
    Reflect.apply(realOpen, this, args)
  }

  function send(this: XMLHttpRequest, ...args: Parameters<typeof realSend>): void {
    const request = opened.get(this)
    if (!request || request.end) return Reflect.apply(realSend, this, args)
    const aborter = new AbortController()
    const xhr = args[0] ? this : undefined
    const forget = expect(request.method, request.url, { signal: aborter.signal, xhr })
    const onChange = (): void => {
      if (this.readyState === this.DONE) request.end?.()
    }
    request.end = () => {
      forget()
      opened.delete(this)
      this.removeEventListener('readystatechange', onChange)
      if (this.readyState !== this.DONE || this.status === 0) aborter.abort()
    }
    this.addEventListener('readystatechange', onChange)
    try {
      Reflect.apply(realSend, this, args)
    } catch (error) {
      request.end()
      throw error
    }
  }

  return [patch(prototype, 'open', open), patch(prototype, 'send', send)]
}
