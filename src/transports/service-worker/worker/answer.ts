import { receiveStream, sendStream } from '../port-stream.ts'
import { transferablesOf, type Passing, type WireResponse } from '../protocol.ts'
import { fetchAsTheAppWould } from './embedding.ts'
import type { Host } from './host.ts'

/** Does with a request what its page decides. */
export async function answer(event: FetchEvent, host: Host | null): Promise<Response> {
  if (!host) return fetchAsTheAppWould(event, event.request)
  const { id, decision } = await host.decide(event)
  if (decision.type === 'fail') return Response.error()
  if (decision.type === 'pass') return pass(event, host, id, decision)
  const { body, ...init } = decision.response
  return new Response(body instanceof MessagePort ? receiveStream(body) : body, init)
}

async function pass(event: FetchEvent, host: Host, id: number, how: Passing): Promise<Response> {
  const send = (signal?: AbortSignal): Promise<Response> =>
    fetchAsTheAppWould(event, outgoing(event.request, how, signal))
  let response: WireResponse | undefined
  try {
    const real = await (how.abortable ? host.abortably(id, send) : send())
    // The clone of an opaque response has a body that nobody could cancel.
    if (how.observed) response = toWire(real.body ? real.clone() : real)
    return real
  } finally {
    if (how.observed) {
      host.send({ type: 'observed', id, response }, response && transferablesOf(response))
    }
  }
}

/** As far as it can be, it is the very request that the page made. */
function outgoing(request: Request, { headerEdits = [] }: Passing, signal?: AbortSignal): Request {
  const edits = headerEdits.slice()
  // WebKit shows the header that it adds for an EventSource. Sent on as the page's own,
  // it would cause a preflight; taken off, the browser adds it again.
  if (request.cache === 'no-store' && request.headers.get('cache-control') === 'no-cache') {
    edits.unshift(['cache-control', null])
  }
  if (edits.length === 0 && !signal) return request

  const headers = new Headers(request.headers)
  for (const [name, value] of edits) {
    if (value === null) headers.delete(name)
    else headers.set(name, value)
  }
  // Any option resets the referrer, unless that is given too.
  const { referrer, referrerPolicy } = request
  return new Request(request, { headers, signal, referrer, referrerPolicy })
}

function toWire({ status, statusText, headers, body }: Response): WireResponse {
  return { status, statusText, headers: [...headers], body: body && sendStream(body) }
}
