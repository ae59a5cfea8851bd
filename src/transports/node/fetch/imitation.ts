import { web } from '../../../core/base/platform.ts'
import type { Network } from '../../../core/exchange/network.ts'
import type { FetchArguments } from '../../fetch/fetch-call.ts'
import { mockedFetch } from '../../fetch/fetch-transport.ts'
import { isRequest } from '../../fetch/is-request.ts'
import { toNativeSignal } from '../abort.ts'
import { fetchFault } from '../faults/play.ts'
import { passWithTicket } from '../tickets.ts'
import { zlibDecoder } from '../zlib-decoder.ts'

const OPTIONS = {
  aroundPass: passWithTicket,
  createDecoder: zlibDecoder,
  adaptSignal: toNativeSignal,
  translateFault: fetchFault,
  takesFiles: true,
}

/** The `fetch` that pages without a worker have, for a call that the real one cannot be run for. */
export function imitationOf(
  realFetch: typeof fetch,
  network: Network,
): (...args: FetchArguments) => Promise<Response> {
  const imitate = mockedFetch(realFetch, network, OPTIONS)
  return (input, init) =>
    isRequest(input) && !((input as object) instanceof web.Request)
      ? optionsOf(input).then((own) => imitate(input.url, { ...own, ...init }))
      : imitate(input, init)
}

/** A polyfill's `Request` means nothing to Node's, so it is taken apart. */
async function optionsOf(request: Request): Promise<RequestInit> {
  const { method, credentials, redirect, signal } = request
  const headers: Array<[string, string]> = []
  request.headers.forEach((value, name) => headers.push([name, value]))
  const init = { method, headers, credentials, redirect, signal }
  if (method === 'GET' || method === 'HEAD') return init
  // whatwg-fetch cannot read a form back, and reads anything else only after a timer.
  const body = '_bodyInit' in request ? request._bodyInit : await request.arrayBuffer()
  return { ...init, body: body as BodyInit }
}
