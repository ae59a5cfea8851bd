import type { Pass, Transport } from '../../core/network.ts'
import { isHttpUrl, splitUrl } from '../../core/url.ts'
import { absoluteUrl } from '../absolute-url.ts'
import type { DecoderFactory } from '../content-encoding.ts'
import { patch } from '../patch.ts'
import { guardLoadStart, withoutLoadStart } from './load-start.ts'
import { MockedXhr, type EventFactory } from './mocked-xhr.ts'
import { applySyncStrategy, type SyncStrategy } from './sync-xhr.ts'
import { answer } from './xhr-answer.ts'
import { receiveStream, type ReceivedBody } from './xhr-body.ts'
import { XhrCall, type XhrBody, type XhrSetup } from './xhr-call.ts'
import { retarget, watchResponse } from './xhr-pass.ts'
import { mimeOverrides } from './xhr-view.ts'

export interface XhrTransportOptions {
  /** Wraps the native `send()`, so that a transport beneath it can tell it was decided. */
  aroundPass?(call: { method: string; url: string }, verdict: Pass, send: () => void): void
  /** Opens a request afresh before it passes: Firefox settles in `open()` whether a worker sees it. */
  reopens?: boolean
  createDecoder?: DecoderFactory
  /** Decides on a synchronous request; see `syncStrategyOf`. The default is `'warn'`. */
  syncStrategy?(url: string): SyncStrategy
  /** For a runtime without streams. */
  receive?(response: Response, responseType: XMLHttpRequestResponseType): ReceivedBody | undefined
  /** For a runtime without `ProgressEvent`. */
  createEvent?: EventFactory
}

/**
 * Answers `XMLHttpRequest` by patching its prototype, so that saved references and `instanceof`
 * keep working. `send()` is held back until the verdict, and is called only if that is to pass.
 */
export function xhrTransport(options: XhrTransportOptions = {}): Transport {
  return (network) => {
    const prototype = globalThis.XMLHttpRequest?.prototype
    if (!prototype) return () => {}
    const { open, setRequestHeader, send, abort, addEventListener, overrideMimeType } = prototype
    const native = { open, setRequestHeader, abort }
    const { createEvent = createDomEvent, aroundPass } = options
    const requests = new WeakMap<XMLHttpRequest, { setup?: XhrSetup; mocked?: MockedXhr }>()
    let isActive = true

    const methods: Partial<XMLHttpRequest> & ThisType<XMLHttpRequest> = {
      open(...args: [method: string, url: string | URL, ...XhrSetup['rest']]) {
        const previous = requests.get(this) ?? {}
        const openNative = (): void => Reflect.apply(open, this, args)
        // Noted first, because `open()` fires an event whose listener may go on to send.
        requests.set(this, { setup: toSetup(...args) })
        try {
          if (previous.mocked) previous.mocked.reopen(openNative)
          else openNative()
        } catch (error) {
          requests.set(this, previous)
          throw error
        }
        guardLoadStart(this)
      },
      addEventListener(...args: Parameters<XMLHttpRequest['addEventListener']>) {
        if (args[0] === 'loadstart') guardLoadStart(this)
        addEventListener.apply(this, args)
      },
      setRequestHeader(name, value) {
        setRequestHeader.call(this, name, value)
        requests.get(this)?.setup?.headers.push([name, String(value)])
      },
      send(body: XhrBody = null) {
        const request = requests.get(this)
        const setup = request?.setup
        if (!isActive || !setup) return send.call(this, body)
        if (setup.rest.length > 0 && !(setup.rest[0] ?? true)) {
          applySyncStrategy(options.syncStrategy?.(setup.url) ?? 'warn', setup)
          return send.call(this, body)
        }
        const mocked = new MockedXhr(this, createEvent)
        const credentials = this.withCredentials ? 'include' : 'same-origin'
        const first = new XhrCall(setup, body, credentials, mocked.signal)
        Object.assign(request, { mocked, setup: undefined })
        mocked.start(first.body !== null && first.body !== '')

        const pass = (call: XhrCall, verdict: Pass): void => {
          const { headerEdits, observe } = verdict
          mocked.release()
          if (options.reopens || call !== first || headerEdits.size > 0) {
            retarget(this, native, call, headerEdits)
          }
          if (observe) watchResponse(this, () => requests.get(this) === request, observe)
          const sendNative = (): void => withoutLoadStart(this, () => send.call(this, call.body))
          if (aroundPass) aroundPass(call, verdict, sendNative)
          else sendNative()
        }
        const receive = (response: Response): ReceivedBody =>
          options.receive?.(response, this.responseType) ??
          receiveStream(response, options.createDecoder)
        void answer(first, mocked, { network, receive, pass })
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
}

/** Undefined for what is not ours: a `blob:` or `data:` URL, or one that `open()` will refuse. */
function toSetup(
  method: string,
  url: string | URL,
  ...rest: XhrSetup['rest']
): XhrSetup | undefined {
  try {
    const { href } = splitUrl(absoluteUrl(String(url)))
    if (/^(delete|get|head|options|post|put)$/i.test(method)) method = method.toUpperCase()
    return isHttpUrl(href) ? { method, url: href, rest, headers: [] } : undefined
  } catch {
    return undefined
  }
}

const createDomEvent: EventFactory = (type, progress) =>
  progress ? new ProgressEvent(type, progress) : new Event(type)
