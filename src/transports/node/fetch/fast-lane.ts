import { abandon, type Fail, type Network, type Verdict } from '../../../core/exchange/network.ts'
import { unlessAborted } from '../../unless-aborted.ts'
import type { PlainCall } from './plain-call.ts'
import { isPlainResponse, toFetchedResponse } from './plain-response.ts'

/** Has the real `fetch` carry out a verdict. */
export type Finish = (call: PlainCall, verdict: Verdict) => Promise<Response>

/** Answers a plain call without running `fetch`, if the answer turns out to be plain too. */
export async function answerPlainCall(
  call: PlainCall,
  network: Network,
  finish: Finish,
): Promise<Response> {
  const verdict = await unlessAborted(network(call), call.signal, abandon)
  if (verdict.type === 'pass' || verdict.fault) return finish(call, verdict)
  if (verdict.type === 'fail') throw errorOf(verdict)
  const { response } = verdict
  return isPlainResponse(response) ? toFetchedResponse(response, call) : finish(call, verdict)
}

/** msw's wording, which tests match. */
export function errorOf({ error, errorResponse, cause: reason }: Fail): Error {
  const cause = reason ?? errorResponse
  return error ?? new TypeError('Failed to fetch', cause && { cause })
}
