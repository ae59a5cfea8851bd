import { jarOf } from '../cookies/cookie-jar.ts'
import { runFor } from '../exchange/current-exchange.ts'
import { wait } from '../exchange/delay.ts'
import { Exchange, isPageAsset } from '../exchange/exchange.ts'
import type { IncomingRequest } from '../exchange/incoming-request.ts'
import type { Verdict } from '../exchange/network.ts'
import { bypassEdits } from '../http/bypass.ts'
import { isPassthroughResponse } from '../http/passthrough.ts'
import { isResponse } from '../http/response-source.ts'
import { journalOf } from '../journal/journal.ts'
import { answer, answerMiss, crash, pass } from './answer.ts'
import { hold } from './hold.ts'
import { match } from './match.ts'
import type { Mock } from './mock.ts'
import { Passage, type Step, type Turn } from './passage.ts'
import { applyStrategies, noteUnanswered } from './unhandled.ts'

/** What each mock does with a request, in order. */
const STEPS: readonly Step[] = [admit, addCookies, announce, hold, match, addLatency, answer]

/**
 * Decides what happens to one request. The mocks take turns, the newest first, until one has an
 * answer. `isPart` is true for one operation of a batch.
 */
export function dispatch(
  mocks: readonly Mock[],
  incoming: IncomingRequest,
  isPart: boolean = false,
): Promise<Verdict> {
  const exchange = new Exchange(incoming, (part) => dispatch(mocks, part, true))
  const passage = new Passage(exchange, isPart)
  return (passage.verdict = new Promise((resolve) => {
    const conclude = (verdict: Verdict): void => resolve(passage.recording.conclude(verdict))
    exchange.onAbort((error) => resolve({ type: 'fail', error }))
    takeTurns(mocks, passage).then(conclude, (error: unknown) =>
      conclude(crash(passage, 'An event listener or the onUnhandledRequest callback', error)),
    )
  }))
}

async function takeTurns(mocks: readonly Mock[], passage: Passage): Promise<Verdict> {
  const { exchange } = passage
  // A request from `bypass()` is announced, but is not recorded and meets no handler.
  const bypassed = bypassEdits(exchange.incoming.header('accept'))
  for (const mock of mocks) {
    if (!mock.settings.covers(exchange.url)) continue
    const turn = passage.beginTurn(mock)
    for (const step of bypassed ? [announce] : STEPS) {
      const result = step(turn)
      // Most steps are synchronous, and an `await` for each would slow every request.
      const verdict = result && 'then' in result ? await result : result
      if (verdict) return verdict
    }
  }
  if (bypassed && mocks.some((mock) => mock.comesBack?.(exchange.url)))
    return pass(passage, 'passthrough')
  if (bypassed) return { ...pass(passage, 'passthrough'), headerEdits: bypassed, bypassed: true }
  return miss(passage)
}

function admit({ passage, mock, scope }: Turn): Verdict | undefined {
  // A call that was made before a reset must not reach the next test's handlers or journal.
  const error = mock.pin?.period.reason
  if (error) return { type: 'fail', error }
  journalOf(scope).add(passage.recording, mock.settings.journal)
  return undefined
}

function addCookies({ exchange, mock, scope }: Turn): void {
  if (mock.settings.cookies) jarOf(scope).addTo(exchange)
}

function announce({ passage, mock }: Turn): void {
  mock.events.emit('request:start', passage.event)
}

function addLatency({ passage, exchange, mock, resolution }: Turn): Promise<void> | undefined {
  const { latency } = mock.settings
  if (!latency || passage.isPart || !resolution) return undefined
  const { response, thrown } = resolution
  const isAnswered = response ? !isPassthroughResponse(response) : thrown !== undefined
  return isAnswered ? runFor(exchange, () => wait(latency)) : undefined
}

async function miss(passage: Passage): Promise<Verdict> {
  const { exchange, recording, asked, declinedBy } = passage
  if (declinedBy) {
    noteUnanswered(asked, exchange, declinedBy)
    return pass(passage, 'passthrough')
  }
  for (const { events } of asked) events.emit('request:unhandled', passage.event)
  let refusal: Error | undefined
  try {
    refusal = await applyStrategies(asked, exchange, (words) => (recording.diagnosis = words))
  } catch (thrown) {
    if (isResponse(thrown)) return answerMiss(passage, thrown)
    throw thrown
  }
  // A dev server's modules would crowd everything else out of the journal.
  if (isPageAsset(exchange)) recording.withdraw()
  if (!refusal) return pass(passage, 'unhandled')
  passage.end('unhandled')
  return { type: 'fail', error: refusal }
}
