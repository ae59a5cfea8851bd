import {
  TRUNCATED_BODY,
  TRUNCATED_HEADERS,
  truncatedResponse,
} from '../../../core/exchange/fault.ts'
import type { FaultKind, Verdict } from '../../../core/exchange/network.ts'
import { breakOff, type Http1Exchange } from '../http1/exchange.ts'
import type { Http2Exchange } from '../http2/exchange.ts'
import { http2Error, socketError, undiciError } from './errors.ts'

/** What Node's `fetch` makes of a fault. The wrapper has no socket to break. */
export function fetchFault(fault: FaultKind, url: string): Verdict {
  const cause = undiciError(fault, url)
  return fault === 'truncated'
    ? { type: 'respond', response: truncatedResponse(new TypeError('terminated', { cause })) }
    : { type: 'fail', error: new TypeError('fetch failed', { cause }) }
}

export function playHttp1Fault(exchange: Http1Exchange, fault: FaultKind, url: string): void {
  const { call, outgoing, client } = exchange
  if (fault !== 'truncated') {
    return void client.destroy(call.isUndici ? undiciError(fault, url) : socketError(fault, url))
  }
  outgoing.writeHead(200, TRUNCATED_HEADERS).write(TRUNCATED_BODY, () => breakOff(outgoing))
}

/** Fails one stream. The others on its session are other requests, with verdicts of their own. */
export function playHttp2Fault(
  { call, stream }: Http2Exchange,
  fault: FaultKind,
  url: string,
): void {
  if (fault !== 'truncated') return void call.client.destroy(http2Error(fault, url))
  if (stream.closed || stream.destroyed) return
  stream.respond({ ...TRUNCATED_HEADERS, ':status': 200 })
  stream.write(TRUNCATED_BODY, () => stream.destroy(new Error('The response was cut short.')))
}
