import { answersRequests, type AnyHandler } from '../../../core/handlers/any-handler.ts'
import { splitUrl } from '../../../core/http/url.ts'
import { Origins } from '../../../transports/http-server/origins.ts'
import { isRedirect, isSuccess, type Answer } from '../answer.ts'
import { compareAnswers, type Pair } from '../compare-answers.ts'
import type { Mocks, Reply } from '../mocks.ts'
import type { CheckOptions } from '../options.ts'
import { Prober } from '../prober.ts'
import { Results } from '../results.ts'
import { hasParams, routeOf, whyNoRoute } from '../routes.ts'
import { topicOf, type Recorded } from './recorded.ts'

/** Puts each recorded request to the mocks, in order, and compares their answers with the recorded ones. */
export async function checkAgainstHar(
  mocks: Mocks,
  recording: readonly Recorded[],
  options: CheckOptions,
): Promise<Results> {
  const results = new Results()
  const prober = new Prober(mocks, options)
  const originsToTry = originGuesser(mocks.handlers, recording)
  const pairs = new Map<AnyHandler, Pair[]>()

  async function ask(recorded: Recorded): Promise<Reply | undefined> {
    const { probe } = recorded
    const rest = probe.url.slice(splitUrl(probe.url).origin.length)
    for (const origin of originsToTry(recorded)) {
      const reply = await prober.replay({ ...probe, url: origin + rest })
      if (reply) return reply
    }
    return undefined
  }

  /** A mock seldom has the item that was recorded. One of its own has the same shape. */
  async function withOwnItem(reply: Reply, real: Answer, method: string): Promise<Reply> {
    const route = reply.answer?.status === 404 && isSuccess(real.status) && routeOf(reply.handler)
    const retry =
      route && hasParams(route) ? await prober.askMocks({ ...route, method }) : undefined
    return retry?.handler === reply.handler ? retry : reply
  }

  for (const recorded of recording) {
    const { probe, answer: real } = recorded
    const reply = await ask(recorded)
    if (!reply) continue
    const { handler } = reply
    if (!real) {
      results.skip(handler, 'A recorded request got no answer.')
      continue
    }
    const { answer: mock, problem } = await withOwnItem(reply, real, probe.method)
    const reason = mock ? whyNotComparable(handler, mock, real) : problem
    if (reason) results.skip(handler, reason)
    else if (mock) {
      const pair = { method: probe.method, mock, real, topic: topicOf(probe) }
      if (!pairs.get(handler)?.push(pair)) pairs.set(handler, [pair])
    }
  }
  for (const [handler, its] of pairs)
    results.compare(handler, () => compareAnswers(handler, its, options))
  results.skipRest(mocks.handlers, (handler) =>
    answersRequests(handler) ? 'No recorded request matches it.' : whyNoRoute(handler),
  )
  return results
}

/** The statuses that tell of the moment of the recording or of the mock's data, and not of the API. */
function whyNotComparable(handler: AnyHandler, mock: Answer, real: Answer): string | undefined {
  if (mock.status === real.status) return undefined
  if (real.status === 304) return 'The recording has a 304, with no body.'
  if (isRedirect(real.status) && isSuccess(mock.status))
    return `The server redirects, with a ${real.status}.`
  if ([401, 403, 429, 502, 503, 504].includes(real.status))
    return `The recorded request got a ${real.status}.`
  if ([401, 403].includes(mock.status))
    return `The mock refuses the recorded credentials, with a ${mock.status}.`
  const route = routeOf(handler)
  if (mock.status === 404 && route && hasParams(route)) {
    return `The mock answers 404. Name an item that it has, with --param.`
  }
  return undefined
}

/**
 * A recording may come from a staging server, while the handlers name another origin. It also has a
 * page's other traffic, though. So an origin of the handlers stands for a recorded one only if the
 * recording never calls it, and never for a page that happens to have the same path.
 */
function originGuesser(
  handlers: readonly AnyHandler[],
  recording: readonly Recorded[],
): (recorded: Recorded) => string[] {
  const recordedOrigins = new Set(recording.map(({ probe }) => splitUrl(probe.url).origin))
  const { named } = new Origins(handlers, undefined)
  const unrecorded = named.filter((origin) => !recordedOrigins.has(origin))
  return ({ probe, answer }) => {
    const { origin } = splitUrl(probe.url)
    const isPage = answer?.mediaType === 'text/html'
    return isPage || named.includes(origin) ? [origin] : [origin, ...unrecorded]
  }
}
