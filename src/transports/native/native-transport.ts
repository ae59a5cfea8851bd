import type { IncomingRequest } from '../../core/exchange/incoming-request.ts'
import type { Network, Transport, Verdict } from '../../core/exchange/network.ts'
import { streamAdapter } from '../../core/http/response-copy.ts'
import { absoluteUrl, urlResolver } from '../absolute-url.ts'
import { fetchTransport } from '../fetch/fetch-transport.ts'
import { patch } from '../patch.ts'
import type { XhrSetup } from '../xhr/xhr-setup.ts'
import { xhrTransport } from '../xhr/xhr-transport.ts'
import { expoFetchOptions, hasExpoFetch } from './expo-fetch.ts'
import { nativeEventFactory } from './native-events.ts'
import { hasStandardUrl, resolveUrl } from './resolve-url.ts'
import { exposeStream } from './streamed-body.ts'
import { receiveWhole } from './whole-body.ts'

const PASS: Verdict = { type: 'pass', headerEdits: new Map() }

export interface NativeHooks {
  onSynchronous(setup: XhrSetup): void
  /** Whether a listener wants real responses. */
  isListenedTo(): boolean
}

/** `fetch` and XHR together, with stand-ins for the web standards that React Native lacks. */
export function nativeTransport({ onSynchronous, isListenedTo }: NativeHooks): Transport {
  return (network) => {
    // React Native's `fetch` sends an XHR before it returns. The handlers have seen that request.
    let isFetchPassing = false
    const aroundPass = <Result>(_call: unknown, _verdict: unknown, send: () => Result): Result => {
      isFetchPassing = true
      try {
        return send()
      } finally {
        isFetchPassing = false
      }
    }
    const ask: Network = (request) => network(standardise(request))
    const xhr = xhrTransport({
      onSynchronous,
      createEvent: nativeEventFactory(),
      receive: (response, type) =>
        'body' in Response.prototype ? undefined : receiveWhole(response, type),
    })
    const stops = [
      fetchTransport(
        hasExpoFetch() ? { aroundPass, ...expoFetchOptions(isListenedTo) } : { aroundPass },
      )(ask),
      xhr(async (request) => (isFetchPassing ? PASS : ask(request))),
    ]
    if (!hasStandardUrl()) stops.push(patch(urlResolver, 'resolve', resolveUrl))
    // For good, because the journal may be read after `close()`.
    streamAdapter.expose = exposeStream
    return () => stops.forEach((stop) => stop())
  }
}

function standardise(incoming: IncomingRequest): IncomingRequest {
  const { method, url, credentials, signal } = incoming
  return {
    method,
    // React Native's `Request` keeps its URL as it was written.
    url: absoluteUrl(url),
    credentials,
    signal,
    header: (name) => incoming.header(name),
    createRequest: () => exposeStream(exposeForm(incoming.createRequest())),
  }
}

/** React Native's `Request` holds on to a form, but its `formData()` throws rather than give it. */
function exposeForm(request: Request): Request {
  const form = (request as { _bodyFormData?: FormData })._bodyFormData
  if (!form) return request
  const clone = request.clone.bind(request)
  return Object.assign(request, { formData: async () => form, clone: () => exposeForm(clone()) })
}
