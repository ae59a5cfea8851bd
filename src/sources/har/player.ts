import { ofType, type OptionRules } from '../../core/base/option-check.ts'
import { runFor } from '../../core/exchange/current-exchange.ts'
import { LONGEST_TIMEOUT, wait } from '../../core/exchange/delay.ts'
import type { Exchange } from '../../core/exchange/exchange.ts'
import { redactUrl } from '../../core/http/redaction.ts'
import { Scope } from '../../core/scope/scope.ts'
import { scopeOf } from '../../core/scope/visit.ts'
import { MATCH_RULES, type Matcher, type MatchOptions } from './matching.ts'
import { describeNearest, refuse } from './miss.ts'
import { Playlist } from './playlist.ts'
import { toResponse } from './recorded-response.ts'
import { waitOf, type RequestData, type Traffic } from './traffic.ts'

export interface ReplayOptions extends MatchOptions {
  /**
   * Makes each response, and each chunk of a stream, take as long as it did when it was recorded.
   *
   * @default false
   */
  timing?: boolean
}

export const REPLAY_RULES: OptionRules = { ...MATCH_RULES, timing: ofType('boolean') }

/** Answers requests from recorded traffic. */
export class Player {
  readonly playlist: Playlist
  readonly #name: string
  readonly #matcher: Matcher
  readonly #keepsTime: boolean
  /** For calls from outside any scope, such as `getResponse()`. */
  readonly #ownScope = new Scope()

  constructor(name: string, recorded: readonly Traffic[], matcher: Matcher, keepsTime = false) {
    this.playlist = new Playlist(recorded, matcher)
    this.#name = name
    this.#matcher = matcher
    this.#keepsTime = keepsTime
  }

  has(request: RequestData): boolean {
    return this.playlist.tracksFor(this.#matcher.identify(request)).length > 0
  }

  /** Gives undefined if the request was not recorded. */
  async play(request: RequestData, exchange: Exchange | undefined): Promise<Response | undefined> {
    const tracks = this.playlist.tracksFor(this.#matcher.identify(request))
    if (tracks.length === 0) return undefined
    // A request that was given up must not move the next test's replay along.
    const scope = exchange?.isAborted ? new Scope() : (scopeOf(exchange) ?? this.#ownScope)
    const track = this.playlist.next(tracks, scope)
    if (this.#keepsTime) {
      const pause = (): Promise<void> => wait(Math.min(waitOf(track.traffic), LONGEST_TIMEOUT))
      await (exchange ? runFor(exchange, pause) : pause())
    }
    const earlier = tracks.slice(0, tracks.indexOf(track)).map(({ traffic }) => traffic)
    return toResponse(track.traffic, earlier, request.headers, this.#keepsTime)
  }

  /** Refuses a request that was not recorded, and says why. */
  miss(request: RequestData, exchange: Exchange | undefined, advice: string): Response {
    const identity = this.#matcher.identify(request)
    const subject = `${request.method} ${redactUrl(this.#matcher.redact(request).url)}`
    const nearest = describeNearest(identity, this.playlist)
    const message = `${subject} is not in ${this.#name}, so it was refused.\n${nearest}${advice} If a field changes on every run, name it in "ignore".`
    return refuse(exchange, 'ERR_STANDIN_REPLAY_MISS', message)
  }
}
