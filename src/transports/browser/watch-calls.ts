import { patch } from '../patch.ts'
import type { PageCalls } from './page-calls.ts'

/** Called before a synchronous XHR is sent. It may throw to refuse it, or return a clean-up. */
type SynchronousHook = (method: string, url: string) => (() => void) | undefined

/** Notes each call of `fetch` and XHR, and changes none. Returns how to stop. */
export function watchCalls(calls: PageCalls, onSynchronous: SynchronousHook): () => void {
  let isActive = true
  const expect: PageCalls['expect'] = (...call) => (isActive ? calls.expect(...call) : () => {})
  const restores = [
    watchFetch(expect),
    ...watchXhr(expect, (...call) => (isActive ? onSynchronous(...call) : undefined)),
  ]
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
    const signal = init?.signal === undefined ? request?.signal : (init.signal ?? undefined)
    const forget = expect(method, request?.url ?? String(input), { signal })
    return realFetch(...args).finally(forget)
  }
  return patch(globalThis, 'fetch', Object.assign(fetch, realFetch))
}

interface OpenXhr {
  readonly method: string
  readonly url: string
  readonly isSynchronous: boolean
  /** Present while it is being sent. */
  end?(): void
}

function watchXhr(expect: PageCalls['expect'], onSynchronous: SynchronousHook): Array<() => void> {
  const { prototype } = XMLHttpRequest
  const { open: realOpen, send: realSend } = prototype
  const opened = new WeakMap<XMLHttpRequest, OpenXhr>()

  function open(this: XMLHttpRequest, ...args: [string, string | URL, boolean?]): void {
    // Opening again ends the previous request, without an event.
    opened.get(this)?.end?.()
    const isSynchronous = args.length > 2 && !args[2]
    opened.set(this, { method: String(args[0]), url: String(args[1]), isSynchronous })
    Reflect.apply(realOpen, this, args)
  }

  function send(this: XMLHttpRequest, ...args: Parameters<typeof realSend>): void {
    const request = opened.get(this)
    const sendReal = (): void => Reflect.apply(realSend, this, args)
    if (!request || request.end) return sendReal()
    const cleanUp = request.isSynchronous ? onSynchronous(request.method, request.url) : undefined
    if (!request.isSynchronous) watchRequest(this, request, Boolean(args[0]))
    try {
      sendReal()
    } catch (error) {
      opened.get(this)?.end?.()
      throw error
    } finally {
      cleanUp?.()
    }
  }

  function watchRequest(xhr: XMLHttpRequest, request: OpenXhr, hasBody: boolean): void {
    const aborter = new AbortController()
    const call = { signal: aborter.signal, xhr: hasBody ? xhr : undefined }
    const forget = expect(request.method, request.url, call)
    const onChange = (): void => {
      if (xhr.readyState === xhr.DONE) request.end?.()
    }
    request.end = () => {
      opened.delete(xhr)
      xhr.removeEventListener('readystatechange', onChange)
      if (xhr.readyState !== xhr.DONE || xhr.status === 0) aborter.abort()
      forget()
    }
    xhr.addEventListener('readystatechange', onChange)
  }

  return [patch(prototype, 'open', open), patch(prototype, 'send', send)]
}
