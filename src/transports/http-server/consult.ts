import type { dispatch } from '../../core/dispatch/dispatch.ts'
import { Emitter, type EventName, type LifeCycleEventsMap } from '../../core/dispatch/events.ts'
import { candidatesFor, type Mock } from '../../core/dispatch/mock.ts'
import type { UnhandledFrameCallback } from '../../core/dispatch/strategy.ts'
import type { IncomingRequest } from '../../core/exchange/incoming-request.ts'
import type { Verdict } from '../../core/exchange/network.ts'
import type { RequestHandler } from '../../core/handlers/request-handler.ts'
import { splitUrl } from '../../core/http/url.ts'
import { journalOf } from '../../core/journal/journal.ts'
import { HandlerStack } from '../../core/scope/handler-stack.ts'
import type { ParsedRequest } from '../node/parsed-request.ts'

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
  /** Is told why no handler matched, and the request is refused. If this is left out, a miss passes. */
  readonly onMiss: ((explanation: string) => void) | undefined
}

/** Asks the handlers. While none matches, it asks again with other readings of the request. */
export async function consult(mock: Mock, question: Question): Promise<Finding> {
  const { request } = question
  // Here a pass goes to the proxy or nowhere, so a cassette among the handlers must send by itself.
  request.isTappable = false
  request.staysLocal = true
  const others = request.header('sec-websocket-key') ? [] : otherReadings(mock, question)
  if (others.length === 0) return ask(mock, request, question, false)
  for (const reading of [request, ...others]) {
    const finding = await ask(mock, reading, question, true)
    if (!finding.isMiss) return finding
  }
  // Once more with no handlers, so that the miss is recorded and reported as the client sent it.
  const pin = { stack: new HandlerStack([]), period: {} }
  return ask({ ...mock, pin }, request, question, false)
}

/** A trial that no handler matches leaves no trace in the journal, and is no failure. */
async function ask(
  mock: Mock,
  request: IncomingRequest,
  { decide, onMiss }: Question,
  isTrial: boolean,
): Promise<Finding> {
  const scope = mock.scope()
  const events = new Witness(mock.events, isTrial)
  const missed: string[] = []
  let isUnhandled = false
  const onFrame: UnhandledFrameCallback = async ({ frame }) => {
    isUnhandled = true
    if (frame.protocol === 'http') missed.push(frame.data.id)
    if (!onMiss) return
    if (!isTrial) onMiss(await frame.getUnhandledMessage())
    frame.errorWith()
  }
  const settings = { ...settingsFor(mock, request.url), onUnhandledRequest: { onFrame } }
  const verdict = await decide([{ ...mock, settings, events }], request)
  // One operation of a batch can be unhandled while the batch is answered.
  const isMiss = isUnhandled && verdict.type !== 'respond'
  if (isMiss && isTrial) {
    journalOf(scope)
      .recordings.findLast(({ id }) => missed.includes(id))
      ?.withdraw()
  }
  return { verdict, handler: events.handler, isMiss }
}

function settingsFor({ settings }: Mock, url: string): Mock['settings'] {
  return {
    ...settings,
    base: settings.base ?? `${splitUrl(url).origin}/*`,
    // Real clients keep their own cookies, and must not see each other's.
    cookies: false,
    // There is no real network to leave a request to.
    covers: () => true,
  }
}

/** Hands events on to the mock's listeners, and notes which handler matched. */
class Witness extends Emitter {
  handler: RequestHandler | undefined
  readonly #listeners: Emitter
  readonly #isTrial: boolean

  constructor(listeners: Emitter, isTrial: boolean) {
    super()
    this.#listeners = listeners
    this.#isTrial = isTrial
    this.on('request:match', (event: { handler: RequestHandler }) => (this.handler = event.handler))
  }

  override has(name: EventName): boolean {
    return this.#listeners.has(name)
  }

  override emit<Name extends EventName>(
    name: Name,
    create: () => LifeCycleEventsMap[Name][0],
  ): void {
    super.emit(name, create)
    if (!this.#isTrial || name !== 'request:unhandled') this.#listeners.emit(name, create)
  }
}

function otherReadings(mock: Mock, { request, otherOrigins }: Question): IncomingRequest[] {
  const { origin } = splitUrl(request.url)
  const urls = [origin, ...otherOrigins].map((each) => each + request.url.slice(origin.length))
  const readAs = (method: string, accept = request.header('accept')): IncomingRequest[] =>
    urls.map((url) => ({
      method,
      url,
      staysLocal: true,
      readingOf: request,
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
  const mayMatch = ({ url }: IncomingRequest): boolean =>
    candidatesFor({ ...mock, settings: settingsFor(mock, url) }, splitUrl(url).address).length > 0
  return readings.filter(mayMatch)
}
