import { messageOf, StandinError } from '../base/errors.ts'
import type { FaultKind } from '../exchange/network.ts'
import type { RequestNames } from './request-names.ts'
import type { RunResult } from './run.ts'
import { toReplay, type Departure } from './schedule.ts'

const FAULTS: Record<FaultKind, string> = {
  refused: 'had its connection refused',
  reset: 'had its connection reset',
  timeout: 'timed out',
  dns: 'found no such host',
  truncated: 'had its answer cut short',
}

/** The error for a run that failed. */
export function failureOf({ schedule, failure }: RunResult, names: RequestNames): StandinError {
  const replay = toReplay(schedule)
  const story = schedule.length
    ? `when ${tell(schedule, names)}`
    : 'on its plain run, in which nothing fails and requests are answered in order'
  const message = `The test fails ${story}.\n\n${messageOf(failure!.error)}\n\nTo run just that: explore(test, { replay: '${replay}' })`
  const error = new StandinError('ERR_STANDIN_EXPLORATION', message, { cause: failure!.error })
  return Object.assign(error, { replay })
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

function tell(schedule: readonly Departure[], names: RequestNames): string {
  const sentences = schedule.map((it) => {
    const subject = names.labelOf(it.id)
    if ('overtakes' in it) return `${subject} was answered before ${names.labelOf(it.overtakes)}`
    return `${subject} ${typeof it.fault === 'number' ? `got a ${it.fault}` : FAULTS[it.fault]}`
  })
  return sentences.join(', and ')
}
