import { web } from '../../core/base/platform.ts'
import { overlay } from './overlay.ts'
import type { ReceivedBody } from './xhr-body.ts'
import type { XhrCall } from './xhr-call.ts'
import {
  DONE,
  HEADERS_RECEIVED,
  LOADING,
  OPENED,
  responseView,
  settingsView,
  UNSENT,
  type XhrState,
} from './xhr-view.ts'

export type EventFactory = (type: string, progress?: ProgressEventInit) => Event

const SMALLEST_UPLOAD_STEP = 65_536
const MOST_UPLOAD_STEPS = 10

/**
 * Plays the XHR standard's states and events on an XHR whose own `send()` has not been called.
 * Any listener may abort or reopen it, so each step checks that the request is still wanted.
 */
export class MockedXhr implements XhrState {
  readyState: number = OPENED
  received: XhrState['received']
  readonly #xhr: XMLHttpRequest
  readonly #createEvent: EventFactory
  readonly #aborter = new web.AbortController()
  readonly #sentAt = Date.now()
  #isOver = false
  #upload: 'none' | 'waiting' | 'started' = 'none'
  #uploadSize = 0
  #timer: ReturnType<typeof setTimeout> | undefined
  #uncover: (() => void) | undefined

  constructor(xhr: XMLHttpRequest, createEvent: EventFactory) {
    this.#xhr = xhr
    this.#createEvent = createEvent
  }

  get signal(): AbortSignal {
    return this.#aborter.signal
  }

  get isOver(): boolean {
    return this.#isOver
  }

  /** What `send()` does before it returns. */
  start(hasBody: boolean): void {
    if (hasBody) this.#upload = 'waiting'
    this.#cover()
    this.#fire('loadstart')
  }

  /** Gives the XHR back to its native code. */
  release(): void {
    this.#end()
    this.#uncover?.()
    this.#uncover = undefined
  }

  /** Ends the request without a word, as `open()` does. */
  reopen(open: () => void): void {
    const xhr = this.#xhr
    if (!this.#uncover) return open()
    this.#cancel()
    this.release()
    // The native code has been in this state all along, so it sees no change to announce.
    const isSilent = xhr.readyState === OPENED && this.readyState !== OPENED
    open()
    if (isSilent) xhr.dispatchEvent(this.#createEvent('readystatechange'))
  }

  /** Upload events wait for the verdict, because a request that goes out fires its own. */
  async upload(call: XhrCall): Promise<void> {
    if (this.#upload === 'none') return
    // React Native cannot encode a form outside its native code.
    const total = (this.#uploadSize = await call.measure().catch(() => 0))
    if (!this.#isOver) this.#startUpload()
    const step = Math.max(SMALLEST_UPLOAD_STEP, Math.ceil(total / MOST_UPLOAD_STEPS))
    for (let loaded = 0; loaded < total && !this.#isOver;) {
      loaded = Math.min(total, loaded + step)
      this.#fire('progress', loaded, total, this.#xhr.upload)
    }
    if (!this.#isOver) this.#endUpload('load', total)
  }

  async respond(response: Response, url: string, body: ReceivedBody): Promise<void> {
    const { headers } = response
    // The declared length is that of the encoded body.
    const total = headers.has('content-encoding') ? 0 : Number(headers.get('content-length')) || 0
    let loaded = 0
    this.received = { response, url, body }
    this.#enter(HEADERS_RECEIVED)
    while (!this.#isOver) {
      const size = await body.read().catch(() => this.fail('error'))
      if (size === undefined) break
      loaded += size
      if (size > 0 && !this.#isOver) this.#enter(LOADING)
      if (size > 0 && !this.#isOver) this.#fire('progress', loaded, total)
    }
    if (this.#isOver) return
    this.#end()
    this.#enter(DONE)
    this.#fire('load', loaded, total)
    this.#fire('loadend', loaded, total)
  }

  fail(type: 'error' | 'abort' | 'timeout'): void {
    if (this.#isOver) return
    if (type === 'error') this.#end()
    else this.#cancel()
    this.received = undefined
    this.#startUpload()
    this.#enter(DONE)
    this.#endUpload(type, 0)
    this.#fire(type)
    this.#fire('loadend')
  }

  #cover(): void {
    const xhr = this.#xhr
    const changed: Partial<XMLHttpRequest> = {}
    const uncover = overlay(
      xhr,
      responseView(xhr, this),
      settingsView(xhr, this, changed, () => this.#setTimer()),
      {
        abort: () => this.#abort(),
        open: (...args: unknown[]) => this.reopen(() => Reflect.apply(xhr.open, xhr, args)),
      },
    )
    this.#uncover = () => {
      uncover()
      Object.assign(xhr, changed)
    }
    this.#setTimer()
  }

  /** The timeout counts from `send()`, whenever it is set. It follows a fake clock. */
  #setTimer(): void {
    const timeout = Number(this.#xhr.timeout)
    clearTimeout(this.#timer)
    if (!(timeout > 0) || this.#isOver) return
    const left = Math.max(0, this.#sentAt + timeout - Date.now())
    this.#timer = setTimeout(() => this.fail('timeout'), left)
  }

  #abort(): void {
    this.fail('abort')
    if (!this.#uncover) return
    this.readyState = UNSENT
    this.received = undefined
    // The native `abort()` has nothing to stop, but spies expect it, and React Native resets in it.
    this.release()
    this.#xhr.abort()
    this.#cover()
  }

  #end(): void {
    this.#isOver = true
    clearTimeout(this.#timer)
  }

  #cancel(): void {
    if (this.#isOver) return
    this.#end()
    this.#aborter.abort()
    this.received?.body.cancel(this.signal.reason)
  }

  #startUpload(): void {
    if (this.#upload !== 'waiting') return
    this.#upload = 'started'
    this.#fire('loadstart', 0, this.#uploadSize, this.#xhr.upload)
  }

  #endUpload(type: string, size: number): void {
    if (this.#upload === 'none') return
    this.#upload = 'none'
    this.#fire(type, size, size, this.#xhr.upload)
    this.#fire('loadend', size, size, this.#xhr.upload)
  }

  #enter(readyState: number): void {
    this.readyState = readyState
    this.#xhr.dispatchEvent(this.#createEvent('readystatechange'))
  }

  #fire(type: string, loaded = 0, total = 0, target: EventTarget = this.#xhr): void {
    target.dispatchEvent(this.#createEvent(type, { loaded, total, lengthComputable: total > 0 }))
  }
}
