import type { Network, Pass } from '../../core/exchange/network.ts'
import { discardBody, withBody } from '../../core/http/response-copy.ts'
import { allowsBody } from '../../core/http/status-text.ts'
import { MAX_REDIRECTS, redirectOf, type Redirect } from '../redirect.ts'
import type { MockedXhr } from './mocked-xhr.ts'
import type { ReceivedBody } from './xhr-body.ts'
import type { XhrCall } from './xhr-call.ts'

interface Outlets {
  network: Network
  receive(response: Response): ReceivedBody
  pass(call: XhrCall, verdict: Pass): void
}

/** Asks the handlers, follows their redirects, and plays the answer or lets the request out. */
export async function answer(
  first: XhrCall,
  mocked: MockedXhr,
  { network, receive, pass }: Outlets,
): Promise<void> {
  for (let call = first, redirects = 0; redirects <= MAX_REDIRECTS && !mocked.isOver; redirects++) {
    const verdict = await network(call)
    if (verdict.type !== 'respond') {
      if (verdict.type === 'fail') break
      return mocked.isOver ? verdict.observe?.() : pass(call, verdict)
    }
    const { response } = verdict
    let redirect: Redirect | undefined
    try {
      redirect = redirectOf(call, response)
    } catch {
      discardBody(response)
      break
    }
    // A body that a redirect keeps may yet go out, and the native code then reports its progress.
    if (!redirect?.keepsBody) await mocked.upload(first)
    const hasBody = call.method !== 'HEAD' && allowsBody(response.status)
    if (redirect || mocked.isOver || !hasBody) discardBody(response, mocked.signal.reason)
    if (redirect) call = call.follow(redirect)
    else if (!mocked.isOver) {
      const body = receive(hasBody ? response : withBody(response, null))
      return mocked.respond(response, call.url, body)
    }
  }
  mocked.fail('error')
}
