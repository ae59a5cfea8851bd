import { checkOptions, type OptionRules } from '../../core/base/option-check.ts'
import type { HttpHandler } from '../../core/handlers/http-handler.ts'
import { splitUrl } from '../../core/http/url.ts'
import { bodyOf, captureRequest } from './capture.ts'
import { Matcher } from './matching.ts'
import { Player, REPLAY_RULES, type ReplayOptions } from './player.ts'
import { openArchive, trafficIn, type HarSource } from './read-har.ts'
import { replayHandler, toPathPattern, type Responder } from './replay-handler.ts'
import type { RequestData, Traffic } from './traffic.ts'

export interface FromHarOptions extends ReplayOptions {
  /** Answers at this origin in place of the recorded ones, or with `'*'` at any. */
  origin?: string
  /**
   * For a request to a recorded path, with a query or body that was not recorded. `'error'`, the
   * default, refuses it. `'next'` leaves it to later handlers, and then to `onUnhandledRequest`.
   */
  onMiss?: 'error' | 'next'
}

/** Stands for every origin while URLs are compared. */
const ANY_ORIGIN = 'http://any.invalid'

/**
 * Handlers that replay an HTTP Archive: one for each method and path in it.
 * @example
 * server.use(...fromHar('session.har'))
 */
export function fromHar(source: HarSource, options: FromHarOptions = {}): HttpHandler[] {
  checkOptions('fromHar()', options, fromHarRules())
  const { origin, onMiss, timing } = options
  const matcher = new Matcher('fromHar()', options)
  const archive = openArchive(source)
  const home = origin && (origin === '*' ? ANY_ORIGIN : new URL(origin).origin)
  const moved = (request: RequestData): RequestData =>
    home
      ? { ...request, url: home + request.url.slice(splitUrl(request.url).origin.length) }
      : request
  const recorded = trafficIn(archive).map((it): Traffic => ({ ...it, request: moved(it.request) }))
  const player = new Player(archive.name, recorded, matcher, timing)

  const read = async (request: Request): Promise<RequestData> =>
    moved(await captureRequest(request, await bodyOf(request)))
  const responder: Responder = {
    accepts: async (request) => onMiss !== 'next' || player.has(await read(request.clone())),
    async respond(request, exchange) {
      const asked = await read(request)
      const advice = 'Record it, or put a handler for it in front.'
      return (await player.play(asked, exchange)) ?? player.miss(asked, exchange, advice)
    },
  }
  return player.playlist.routes.map((route) => {
    const [method, address] = route.split(' ') as [string, string]
    const path = toPathPattern(origin === '*' ? address.slice(ANY_ORIGIN.length) : address)
    const handler = replayHandler(method, path, responder)
    // The place where it was made would only mislead.
    delete handler.info.callFrame
    return handler
  })
}

function fromHarRules(): OptionRules {
  return {
    ...REPLAY_RULES,
    origin: {
      expected: '"*", or an origin such as "https://api.test"',
      accepts: (value) =>
        typeof value === 'string' &&
        /^(\*|https?:\/\/([\w.-]+|\[[\da-f:]+\])(:\d+)?\/?)$/i.test(value),
    },
    onMiss: { expected: '"error" or "next"', accepts: (it) => it === 'error' || it === 'next' },
  }
}
