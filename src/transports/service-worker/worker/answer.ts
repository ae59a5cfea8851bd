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
  let response: WireResponse | undefined
  try {
    const real = await host.abortably(id, (signal) =>
      fetchAsTheAppWould(event, outgoing(event.request, how, signal)),
    )
    if (how.observed) response = toWire(real.clone())
    return real
  } finally {
    if (how.observed || how.abortable) {
      host.send({ type: 'passed', id, response }, response && transferablesOf(response))
    }
  }
}

/** As far as it can be, it is the very request that the page made. */
function outgoing(request: Request, how: Passing, signal: AbortSignal): Request {
  const { headerEdits = [], abortable } = how
  if (headerEdits.length === 0 && !abortable) return request
  const headers = new Headers(request.headers)
  for (const [name, value] of headerEdits) {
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
