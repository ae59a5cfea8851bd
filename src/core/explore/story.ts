import { messageOf, StandinError } from '../base/errors.ts'
import type { FaultKind } from '../exchange/network.ts'
import type { RequestNames } from './request-names.ts'
import type { RunResult } from './run.ts'
import { toReplay, type Schedule } from './schedule.ts'

const FAULTS: Record<FaultKind, string> = {
  refused: 'had its connection refused',
  reset: 'had its connection reset',
  timeout: 'timed out',
  dns: 'found no such host',
  truncated: 'had its answer cut short',
}

/** The error for a run that failed. */
export function failureOf(run: RunResult, names: RequestNames): StandinError {
  const { schedule, failure, unanswered } = run
  const replay = toReplay(schedule)
  const hint = unanswered[0]
    ? `\n\n${names.labelOf(unanswered[0])} had no answer yet. If the test needs it, await idle() first.`
    : ''
  const message = `The test fails ${storyOf(run, names)}.\n\n${messageOf(failure!.error)}${hint}\n\n${howToReplay(schedule)}`
  const error = new StandinError('ERR_STANDIN_EXPLORATION', message, { cause: failure!.error })
  return Object.assign(error, { replay })
}

/** The error for an exploration that outlasted its test, in the run of this schedule. */
export function interruptionOf(run: RunResult, runs: number, names: RequestNames): StandinError {
  return new StandinError(
    'ERR_STANDIN_RESET',
    `The test ended, or the mocks were reset, before explore() had finished. Put "await" before it, or give the test more time. It was in run ${runs}, ${storyOf(run, names)}.\n\n${howToReplay(run.schedule)}`,
  )
}

/** The error for a run that could not follow its schedule. */
export function mismatchOf(
  run: RunResult,
  missing: string,
  names: RequestNames,
  isReplay: boolean,
): StandinError {
  const made = run.seen.map((id) => `\n  ${names.labelOf(id)}`).join('')
  const opening = isReplay
    ? 'The replay does not fit this test, which has changed since. Explore again without it'
    : 'The test makes different requests on the same schedule, so it cannot be explored. Start the app afresh in each run, and keep clocks and random values out of URLs, or leave such requests out with "only"'
  const message = `${opening}.\nThis run did not get to answer ${names.labelOf(missing)}. It made${made ? `:${made}` : ' no request.'}`
  return new StandinError(
    'ERR_STANDIN_UNREPEATABLE',
    message,
    run.failure && { cause: run.failure.error },
  )
}

function howToReplay(schedule: Schedule): string {
  return `To run just that: explore(test, { replay: '${toReplay(schedule)}' })`
}

function storyOf({ schedule, steps, seen }: RunResult, names: RequestNames): string {
  if (schedule.length === 0)
    return 'on its plain run, in which nothing fails and requests are answered in order'
  const sentences = schedule.map((it) => {
    const subject = names.labelOf(it.id)
    if ('overtakes' in it) {
      // The request overtook every earlier request that was waiting, and any of those may be the
      // one that matters.
      const waiting = steps.find(({ id }) => id === it.id)?.others ?? []
      const passed = waiting.filter((other) => seen.indexOf(other) < seen.indexOf(it.id))
      const labels = [...new Set([it.overtakes, ...passed])].map((id) => names.labelOf(id))
      return `${subject} was answered before ${labels.join(' and ')}`
    }
    return `${subject} ${typeof it.fault === 'number' ? `got a ${it.fault}` : FAULTS[it.fault]}`
  })
  return `when ${sentences.join(', and ')}`
}
