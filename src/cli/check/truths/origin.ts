import { isCredential } from '../../../core/http/redaction.ts'
import { nameOf } from '../../../coverage/handler-name.ts'
import { CliError } from '../../command.ts'
import { isRedirect, isSuccess } from '../answer.ts'
import { compareAnswers, type Pair } from '../compare-answers.ts'
import { notCompared, type Finding } from '../finding.ts'
import { KnownIds } from '../known-ids.ts'
import type { Mocks, Probe, Reply } from '../mocks.ts'
import type { CheckOptions } from '../options.ts'
import { Prober, type MadeProbe } from '../prober.ts'
import { Progress } from '../progress.ts'
import { Results } from '../results.ts'
import { hasParams, inOrderOfAsking, isFor, routeOf, whyNoRoute, type Route } from '../routes.ts'
import { placeOfApi } from './api-place.ts'
import { RealServer, Unreachable } from './real-server.ts'
import { topicOf, type Recorded } from './recorded.ts'

/** `ownRequests` are those of mocks that are a recording, which answer no others. */
export async function checkAgainstOrigin(
  mocks: Mocks,
  ownRequests: readonly Recorded[] | undefined,
  origin: URL,
  options: CheckOptions,
): Promise<Results> {
  const results = new Results()
  const prober = new Prober(mocks, options)
  const server = new RealServer(options)
  const realIds = new KnownIds()
  const all = inOrderOfAsking(mocks.handlers.flatMap((handler) => routeOf(handler) ?? []))
  const { includes, toReal } = placeOfApi(all, origin, options.baseUrl)
  const routes = all.filter((route) => {
    const { handler, method = 'GET' } = route
    if (!includes(route)) results.skip(handler, 'It is for another API.')
    else if (!options.methods.includes(method))
      results.skip(handler, `${method} is sent only if --methods has it.`)
    else return true
    return false
  })

  /** Each reply of the mocks for a route, with the request that asks the server the same. */
  async function* questionsFor(route: Route): AsyncGenerator<[Reply | undefined, MadeProbe]> {
    if (!ownRequests) {
      const probe = prober.make(
        route,
        undefined,
        (param, before) =>
          // An id that was merely found must not be the one that a request changes or deletes.
          options.params.get(param) ?? (isSafe(route) ? realIds.find(param, before) : undefined),
      )
      return yield [await prober.askMocks(route), probe]
    }
    const asked = new Set<string>()
    for (const { probe } of ownRequests.filter((it) => isFor(route, it.probe))) {
      const reply = await prober.replay(probe)
      const key = probe.url + topicOf(probe)
      if (!asked.has(key)) yield [reply, { ...withoutCredentials(probe, options), guessed: [] }]
      asked.add(key)
    }
  }

  async function ask(
    route: Route,
    reply: Reply | undefined,
    probe: MadeProbe,
  ): Promise<Pair | Finding> {
    if (!reply) return notCompared('No request that meets its conditions could be made.')
    if (reply.handler !== route.handler) return notCompared('Another handler answers first.')
    const { answer: mock, problem } = reply
    if (!mock) return notCompared(problem)
    if (!isSafe(route) && probe.guessed.length > 0)
      return notCompared(`Name the item to change, with ${paramFlags(probe)}.`)
    try {
      const headers = new Headers(probe.headers as HeadersInit)
      // What an app that expects the mock's answer would ask for, while it lets the server differ.
      if (mock.mediaType && !headers.has('accept'))
        headers.set('accept', `${mock.mediaType}, */*;q=0.1`)
      const real = await server.ask(
        { ...probe, url: toReal(probe.url), headers: [...headers] },
        !isRedirect(mock.status),
      )
      if (probe.method === 'GET') realIds.learn(new URL(probe.url).pathname, real)
      const pair = { method: probe.method, mock, real, topic: topicOf(probe) }
      return obstacleIn(pair, route, probe) ?? pair
    } catch (error) {
      if (!(error instanceof Unreachable)) throw error
      if (server.hasAnswered)
        return { kind: 'unreachable', message: `The request failed: ${error.message}.` }
      throw new CliError(
        `${origin.origin} cannot be reached: ${error.message}. Check the address, and that the server is up.`,
      )
    }
  }

  const progress = new Progress(routes.length)
  try {
    for (const route of routes) {
      const { handler } = route
      progress.show(nameOf(handler, '.').label)
      const pairs: Pair[] = []
      for await (const [reply, probe] of questionsFor(route)) {
        const outcome = await ask(route, reply, probe)
        if ('kind' in outcome) results.add(handler, outcome)
        else pairs.push(outcome)
      }
      if (pairs.length > 0) results.compare(handler, () => compareAnswers(handler, pairs, options))
    }
  } finally {
    progress.end()
  }
  results.skipRest(mocks.handlers, whyNoRoute)
  return results
}

function isSafe({ method = 'GET' }: Route): boolean {
  return /^(GET|HEAD|OPTIONS)$/.test(method)
}

/** A recording's cookies and tokens may be for another server, so only `--header` gives any. */
function withoutCredentials(probe: Probe, { headers }: CheckOptions): Probe {
  const url = new URL(probe.url)
  const credentials = [...url.searchParams.keys()].filter(isCredential)
  for (const name of credentials) url.searchParams.delete(name)
  const kept = new Map(probe.headers.filter(([name]) => /^(accept|content-type)$/.test(name)))
  for (const [name, value] of headers) kept.set(name.toLowerCase(), value)
  return { ...probe, url: url.href, headers: [...kept] }
}

/** Why two answers with different statuses say nothing about drift. */
function obstacleIn({ mock, real }: Pair, route: Route, probe: MadeProbe): Finding | undefined {
  const { status } = real
  const answers = `The server answers ${status}`
  if (status === mock.status && isSuccess(status)) return undefined
  if (status === mock.status && (status === 401 || status >= 500))
    return notCompared(`${answers}, and so does the mock.`)
  // If an expired token or an outage only skipped the handler, the check would pass without a look.
  if (status === 401)
    return { kind: 'unreachable', message: `${answers}. Give valid credentials, with --header.` }
  if ([429, 502, 503, 504].includes(status))
    return { kind: 'unreachable', message: `${answers}. Try again later, or with a lower --rate.` }
  if (status === mock.status && probe.guessed.length === 0) return undefined
  if (status === 403) return notCompared(`${answers} to these credentials.`)
  if (isRedirect(status) && !isRedirect(mock.status))
    return notCompared(`${answers}, with a redirect that is not followed.`)
  if (status >= 400 && probe.guessed.length > 0)
    return notCompared(`${answers} to a made-up value. Give a real one, with ${paramFlags(probe)}.`)
  if (status === 400 || status === 422)
    return notCompared(`${answers}, so it needs more than the handler declares.`)
  const isRefusal =
    [400, 401, 403, 422].includes(mock.status) || (mock.status === 404 && hasParams(route))
  return isRefusal && isSuccess(status)
    ? notCompared(`The mock answers ${mock.status} to a made-up request. Try --param or --header.`)
    : undefined
}

function paramFlags({ guessed }: MadeProbe): string {
  return guessed.map((param) => `--param ${param}=<value>`).join(' ')
}
