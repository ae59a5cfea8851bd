import { dispatch } from '../core/dispatch/dispatch.ts'
import type { Mock } from '../core/dispatch/mock.ts'
import { abandon, errorOf } from '../core/exchange/network.ts'
import { applyHeaderEdits } from '../core/http/headers.ts'
import { resend } from '../sources/har/resend.ts'
import { statusOfRepeated } from './repeated-answer.ts'

/** Puts a request to the mock once more, and gives the status. One that passes goes to the real server. */
export async function dispatchAgain(
  mock: Mock,
  request: Request,
  isFromPage: boolean,
): Promise<number> {
  const verdict = await dispatch([mock], {
    method: request.method,
    url: request.url,
    isFromPage,
    header: (name) => request.headers.get(name),
    createRequest: () => request.clone(),
  })
  if (verdict.type === 'respond') return statusOfRepeated(verdict.response)
  if (verdict.type === 'fail') throw errorOf(verdict)
  try {
    const sent = request.clone()
    applyHeaderEdits(sent.headers, verdict.headerEdits)
    const real = await resend(sent)
    // The journal gets the body, since the caller wants only the status.
    verdict.observe?.(real)
    return real.status
  } catch (error) {
    abandon(verdict)
    throw error
  }
}
