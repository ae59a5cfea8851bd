import { setTimeout as sleep } from 'node:timers/promises'
import { isRedirect, readAnswer, type Answer } from '../answer.ts'
import type { Probe } from '../mocks.ts'
import type { CheckOptions } from '../options.ts'

/** Taken before the mocks load, since they may replace it. */
const realFetch = globalThis.fetch

const MOST_REDIRECTS = 5
const MOST_RETRIES = 2
const LONGEST_RETRY_SECONDS = 60

/** The server gave no answer. The message has no URL or header in it. */
export class Unreachable extends Error {}

/** Sends requests to one origin, one at a time and no faster than the rate. */
export class RealServer {
  /** Whether any request has been answered. */
  hasAnswered = false
  readonly #options: CheckOptions
  #nextTurn = 0

  constructor(options: CheckOptions) {
    this.#options = options
  }

  /** Follows redirects, if asked to, only within the origin: the headers are meant for no other. */
  async ask(probe: Probe, followsRedirects: boolean): Promise<Answer> {
    const mayFollow = followsRedirects && /^(GET|HEAD)$/.test(probe.method)
    let { url } = probe
    let [redirects, retries] = [0, 0]
    for (;;) {
      const { answer, headers } = await this.#send({ ...probe, url })
      const location = isRedirect(answer.status) ? headers.get('location') : null
      const next = location !== null && URL.canParse(location, url) && new URL(location, url)
      if (
        next &&
        mayFollow &&
        next.origin === new URL(url).origin &&
        redirects++ < MOST_REDIRECTS
      ) {
        url = next.href
      } else if (answer.status === 429 && retries++ < MOST_RETRIES) {
        this.#nextTurn = Math.max(this.#nextTurn, performance.now() + secondsToWait(headers) * 1000)
      } else {
        return answer
      }
    }
  }

  async #send({
    method,
    url,
    headers,
    body,
  }: Probe): Promise<{ answer: Answer; headers: Headers }> {
    const { requestsPerSecond, timeoutSeconds } = this.#options
    await sleep(Math.max(0, this.#nextTurn - performance.now()))
    this.#nextTurn = performance.now() + 1000 / requestsPerSecond
    const signal = AbortSignal.timeout(Math.ceil(timeoutSeconds * 1000))
    try {
      const init = { method, headers: headers as HeadersInit, body, signal }
      const response = await realFetch(url, { ...init, redirect: 'manual' })
      this.hasAnswered = true
      return { answer: await readAnswer(response), headers: response.headers }
    } catch (error) {
      if (signal.aborted) throw new Unreachable(`no whole answer in ${timeoutSeconds} s`)
      const { code, message } = Object((error as Error).cause) as NodeJS.ErrnoException
      throw new Unreachable(code ?? message ?? 'the request failed')
    }
  }
}

function secondsToWait(headers: Headers): number {
  const given = headers.get('retry-after') ?? '1'
  const seconds = /^\d+$/.test(given) ? Number(given) : (Date.parse(given) - Date.now()) / 1000
  return Math.min(Number.isNaN(seconds) ? 1 : seconds, LONGEST_RETRY_SECONDS)
}
