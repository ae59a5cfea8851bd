// Expo's global `fetch` is not React Native's. It streams, and has responses and errors of its own.
// Those are tied to native objects, so for a mocked response they cannot be run and are imitated here.
import { messageOf, StandinError } from '../../core/base/errors.ts'
import { discardBody } from '../../core/http/response-copy.ts'
import { setResponseFields } from '../../core/http/response-fields.ts'
import { allowsBody } from '../../core/http/status-text.ts'
import { splitUrl } from '../../core/http/url.ts'
import type { FetchArguments, FetchCall } from '../fetch/fetch-call.ts'
import { abortable } from '../fetch/fetch-response.ts'
import type { FetchTransportOptions } from '../fetch/fetch-transport.ts'
import { isRequest } from '../fetch/is-request.ts'
import { givenBodyOf, hasStreamsButNoBody, withStream } from './streamed-body.ts'

export function hasExpoFetch(): boolean {
  // React Native's own `fetch` has this mark.
  return hasStreamsButNoBody() && !('polyfill' in fetch)
}

export function expoFetchOptions(isListenedTo: () => boolean): FetchTransportOptions {
  return {
    adaptArguments,
    toResponse,
    // Once cloned, a real response is read in JavaScript and no longer natively, which can be told.
    copiesBody: isListenedTo,
    toError: (cause) =>
      cause instanceof StandinError
        ? cause
        : Object.assign(new Error(`fetch failed: ${messageOf(cause)}`), { cause }),
  }
}

/** Takes apart what Expo accepts as a request, but React Native's `Request` cannot copy. */
function adaptArguments(...[input, init]: FetchArguments): FetchArguments {
  const body = isRequest(input) ? givenBodyOf(input) : (input as { body?: unknown }).body
  const isForeign = isRequest(input) ? body instanceof ReadableStream : 'body' in Object(input)
  if (!isForeign) return [input, init]
  const { url, method, headers, signal, redirect, credentials } = input as Request
  const own = { method, headers, signal, redirect, credentials }
  return [url, { ...own, ...init, body: init?.body ?? (body as BodyInit) }]
}

async function toResponse(
  mocked: Response,
  call: FetchCall,
  redirected: boolean,
): Promise<Response> {
  const { status, statusText, headers } = mocked
  const hasContent = call.method !== 'HEAD' && allowsBody(status)
  if (!hasContent) discardBody(mocked)
  const content = (hasContent && mocked.body) || streamOf(hasContent ? await bytesOf(mocked) : [])
  const response = withStream(
    new Response(null, { headers }),
    call.signal ? abortable(content, call) : content,
  )
  const ok = status >= 200 && status < 300
  return setResponseFields(response, {
    status,
    statusText,
    ok,
    redirected,
    url: splitUrl(call.url).href,
  })
}

async function bytesOf(response: Response): Promise<ArrayLike<number> | ArrayBuffer> {
  const given = givenBodyOf(response) ?? ''
  return typeof given === 'string' ? new TextEncoder().encode(given) : response.arrayBuffer()
}

function streamOf(content: ArrayLike<number> | ArrayBuffer): ReadableStream<Uint8Array> {
  const bytes = new Uint8Array(content)
  return new ReadableStream({
    start(controller): void {
      if (bytes.length > 0) controller.enqueue(bytes)
      controller.close()
    },
  })
}
