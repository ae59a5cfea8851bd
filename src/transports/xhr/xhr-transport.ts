import type { Network, Pass, Transport } from '../../core/exchange/network.ts'
import type { DecoderFactory } from '../content-encoding.ts'
import { withoutLoadStart } from './hidden-events.ts'
import { MockedXhr, type EventFactory } from './mocked-xhr.ts'
import { answer } from './xhr-answer.ts'
import { receiveStream, type ReceivedBody } from './xhr-body.ts'
import { XhrCall } from './xhr-call.ts'
import { hookXhr, retarget, type OpenedXhr } from './xhr-hook.ts'
import { watchResponse } from './xhr-pass.ts'
import type { XhrBody, XhrSetup } from './xhr-setup.ts'
import { beginZoneTask } from './zone-task.ts'

export interface XhrTransportOptions {
  /** Wraps the native `send()`, so that a transport beneath it can tell it was decided. */
  aroundPass?(call: { method: string; url: string }, verdict: Pass, send: () => void): void
  createDecoder?: DecoderFactory
  /** Called before a synchronous request is sent. It may throw to refuse it. */
  onSynchronous?(setup: XhrSetup): void
  /** For a runtime without streams. */
  receive?(response: Response, responseType: XMLHttpRequestResponseType): ReceivedBody | undefined
  /** For a runtime without `ProgressEvent`. */
  createEvent?: EventFactory
}

/** Answers `XMLHttpRequest`. */
export function xhrTransport(options: XhrTransportOptions = {}): Transport {
  return (network) =>
    hookXhr((opened) => (body) => {
      const { xhr, setup, native } = opened
      if (setup.rest[0] ?? true) return sendToHandlers(opened, body, network, options)
      options.onSynchronous?.(setup)
      native.send.call(xhr, body)
    })
}

/** The native `send()` is held back until the verdict, and is called only if that is to pass. */
export function sendToHandlers(
  opened: OpenedXhr,
  body: XhrBody,
  network: Network,
  options: XhrTransportOptions = {},
): void {
  const { xhr, setup, native, isCurrent } = opened
  const { createEvent = createDomEvent, aroundPass } = options
  const mocked = new MockedXhr(xhr, createEvent)
  const credentials = xhr.withCredentials ? 'include' : 'same-origin'
  const first = new XhrCall(setup, body, credentials, mocked.signal)
  opened.reopen = (open) => mocked.reopen(open)
  const task = beginZoneTask(xhr)
  mocked.signal.addEventListener('abort', task.end)
  mocked.start(first.body !== null && first.body !== '')

  const pass = (call: XhrCall, verdict: Pass): void => {
    const { headerEdits, observe } = verdict
    mocked.release()
    if (call !== first || headerEdits.size > 0) retarget(opened, call.setup, headerEdits)
    if (observe) watchResponse(xhr, isCurrent, observe)
    const sendNative = (): void =>
      task.run(() => withoutLoadStart(xhr, () => native.send.call(xhr, call.body)))
    if (aroundPass) aroundPass(call, verdict, sendNative)
    else sendNative()
  }
  const receive = (response: Response): ReceivedBody =>
    options.receive?.(response, xhr.responseType) ?? receiveStream(response, options.createDecoder)
  void answer(first, mocked, { network, receive, pass }).finally(task.end)
}

const createDomEvent: EventFactory = (type, progress) =>
  progress ? new ProgressEvent(type, progress) : new Event(type)
