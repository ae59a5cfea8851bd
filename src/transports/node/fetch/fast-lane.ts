import { abandon, errorOf, type Network, type Verdict } from '../../../core/exchange/network.ts'
import { unlessAborted } from '../../unless-aborted.ts'
import type { PlainCall } from './plain-call.ts'
import { isPlainResponse, toFetchedResponse } from './plain-response.ts'

/**
 * Answers a plain call without running `fetch`, if the answer turns out to be plain too.
 * `carryOut` has the real `fetch` carry out any other verdict.
 */
export async function answerPlainCall(
  call: PlainCall,
  network: Network,
  carryOut: (verdict: Verdict) => Promise<Response>,
): Promise<Response> {
  const verdict = await unlessAborted(network(call), call.signal, abandon)
  if (verdict.type === 'pass' || verdict.fault) return carryOut(verdict)
  if (verdict.type === 'fail') throw errorOf(verdict)
  const { response } = verdict
  return isPlainResponse(response) ? toFetchedResponse(response, call) : carryOut(verdict)
}
