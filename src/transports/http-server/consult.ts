import type { dispatch } from '../../../core/dispatch/dispatch.ts'
import { Emitter } from '../../../core/dispatch/events.ts'
import type { Mock } from '../../../core/dispatch/mock.ts'
import type { UnhandledFrameCallback } from '../../../core/dispatch/strategy.ts'
import type { IncomingRequest } from '../../../core/exchange/incoming-request.ts'
import type { Verdict } from '../../../core/exchange/network.ts'
import type { RequestHandler } from '../../../core/handlers/request-handler.ts'
import { splitUrl } from '../../../core/http/url.ts'
import { toSettings } from '../../../core/mock/options.ts'
import type { ParsedRequest } from '../../../transports/node/parsed-request.ts'

export interface Finding {
  readonly verdict: Verdict
  /** The last one that matched. */
  readonly handler: RequestHandler | undefined
  readonly isMiss: boolean
}

export interface Question {
  readonly request: ParsedRequest
  /** Those to try after the request's own. */
  readonly otherOrigins: readonly string[]
  readonly decide: typeof dispatch
  /** Whether a miss may pass. If not, it is refused with an explanation. */
  readonly hasProxy: boolean
}

/** Asks the handlers. While none matches, it asks again with other readings of the request. */
export async function consult(mock: Mock, question: Question): Promise<Finding> {
  const { request } = question
  // Here a pass goes to the proxy or nowhere, so a cassette among the handlers must send by itself.
  request.isTappable = false
  const first = await ask(mock, request, question)
  if (!first.isMiss || request.header('sec-websocket-key')) return first
  for (const reading of otherReadings(question)) {
    const finding = await ask(mock, reading, question)
    if (!finding.isMiss) return finding
  }
  return first
}

async function ask(mock: Mock, request: IncomingRequest, question: Question): Promise<Finding> {
  let handler: RequestHandler | undefined
  let isUnhandled = false
  const onUnhandledFrame: UnhandledFrameCallback = ({ frame }) => {
    isUnhandled = true
    if (!question.hasProxy) frame.errorWith()
  }
  const settings = toSettings({
    baseUrl: splitUrl(request.url).origin,
    onUnhandledFrame,
    // Real clients keep their own cookies, and must not see each other's.
    cookies: false,
    journal: false,
  })
  const events = new Emitter()
  events.on('request:match', (event: { handler: RequestHandler }) => (handler = event.handler))
  const verdict = await question.decide([{ ...mock, settings, events }], request)
  // One operation of a batch can be unhandled while the batch is answered.
  return { verdict, handler, isMiss: isUnhandled && verdict.type !== 'respond' }
}

function otherReadings({ request, otherOrigins }: Question): IncomingRequest[] {
  const { origin } = splitUrl(request.url)
  const urls = [origin, ...otherOrigins].map((each) => each + request.url.slice(origin.length))
  const readAs = (method: string, accept = request.header('accept')): IncomingRequest[] =>
    urls.map((url) => ({
      method,
      url,
      header: (name) => (name === 'accept' ? accept : request.header(name)),
      createRequest: () => request.createRequest(url),
    }))

  const readings = readAs(request.method).slice(1)
  // As on any server, what answers GET answers HEAD.
  if (request.method === 'HEAD') readings.push(...readAs('GET'))
  // curl takes anything, but `sse()` answers only those who ask for a stream.
  if (request.method === 'GET' && (request.header('accept') ?? '*/*') === '*/*') {
    readings.push(...readAs('GET', 'text/event-stream'))
  }
  return readings
}
