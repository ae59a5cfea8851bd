import { describeValue } from '../base/errors.ts'
import { warn } from '../base/log.ts'
import {
  checkOptions,
  invalidOption,
  ofType,
  wholeNumber,
  type OptionRules,
} from '../base/option-check.ts'
import { selectorOf } from '../holding/gate.ts'
import type { Barrier } from '../holding/holds.ts'
import type { RequestFilter } from '../journal/request-filter.ts'
import type { Scope } from '../scope/scope.ts'
import type { Exploration, ExploreOptions } from './options.ts'
import { RequestNames } from './request-names.ts'
import { isExplored, runOnce, type Caller, type RunResult, type Test } from './run.ts'
import {
  fromReplay,
  hashOf,
  nextSchedules,
  toReplay,
  type RequestId,
  type Schedule,
} from './schedule.ts'
import { failureOf, interruptionOf, mismatchOf } from './story.ts'
import { TestTimers } from './test-timers.ts'

const isFault = (value: unknown): boolean =>
  /^([45]\d\d|refused|reset|timeout|dns|truncated)$/.test(String(value)) &&
  (typeof value === 'number') === Number.isInteger(Number(value))

const RULES: OptionRules = {
  faults: {
    expected:
      'false, or a list of statuses from 400 and of "refused", "reset", "timeout", "dns" and "truncated"',
    accepts: (value) => value === false || (Array.isArray(value) && value.every(isFault)),
  },
  orders: ofType('boolean'),
  only: { expected: 'a filter, or a list of one or more', accepts: (it) => [it].flat().length > 0 },
  maxFaults: wholeNumber(0, Number.MAX_SAFE_INTEGER, 'a whole number from 0'),
  maxRuns: wholeNumber(1, Number.MAX_SAFE_INTEGER, 'a whole number from 1'),
  seed: { expected: 'a number', accepts: Number.isFinite },
  replay: ofType('string'),
}

export async function explore(
  caller: Caller,
  test: Test,
  options: ExploreOptions = {},
): Promise<Exploration> {
  if (typeof test !== 'function')
    throw invalidOption(`explore() takes the test as a function, but got ${describeValue(test)}.`)
  checkOptions('explore()', options, RULES)
  if (isExplored(caller.scope))
    throw invalidOption(
      'explore() was called while another was running. Await each before the next.',
    )
  const timers = new TestTimers()
  return runAll(caller, test, options, timers).finally(() => timers.stop())
}

async function runAll(
  caller: Caller,
  test: Test,
  options: ExploreOptions,
  timers: TestTimers,
): Promise<Exploration> {
  const {
    faults = [500, 'reset'],
    orders = true,
    maxFaults = 1,
    maxRuns = 100,
    seed = 0,
    replay,
  } = options
  const space = { faults: [...new Set(faults || [])], orders, maxFaults }
  const names = new RequestNames()
  const selects = anyOf(caller.scope, [options.only].flat())
  let runs = 0
  let isCutShort = false
  void caller.cutShort.then(() => (isCutShort = true))
  async function run(schedule: Schedule, isKnown: boolean): Promise<RunResult> {
    const result = await runOnce(caller, test, { schedule, isKnown, names, selects, timers })
    runs++
    if (!isCutShort) return result
    const error = interruptionOf(result, runs, names)
    // The message is printed too, because a runner that has given up on a test does not show the
    // test's errors.
    warn(error.message.replace('[standin] ', ''))
    throw error
  }

  let isSample = false
  // Each round has one more departure than the last, so the first failure is among the simplest.
  for (let round = [replay === undefined ? [] : fromReplay(replay)]; round.length > 0;) {
    const next: Schedule[] = []
    isSample ||= round.length > maxRuns - runs
    for (const schedule of isSample ? sample(round, maxRuns - runs, seed) : round) {
      const result = await run(schedule, true)
      const missing = missingFrom(result)
      if (missing) throw mismatchOf(result, missing, names, replay !== undefined)
      if (result.failure) throw failureOf(replay ? result : await shrink(result, run), names)
      if (runs === 1 && result.steps.length === 0) throw noRequests(options)
      if (replay === undefined) next.push(...nextSchedules(schedule, result.steps, space))
    }
    round = next
  }
  return { runs, complete: !isSample && replay === undefined }
}

/** A request that the schedule names and the run lacks. Such a run proves nothing about the schedule. */
function missingFrom({ schedule, steps, seen }: RunResult): RequestId | undefined {
  for (const it of schedule) {
    if (!steps.some((step) => step.id === it.id)) return it.id
    // An overtaken request need not be answered: the app may abort it.
    if ('overtakes' in it && !seen.includes(it.overtakes)) return it.overtakes
  }
  return undefined
}

function anyOf(scope: Scope, filters: Array<RequestFilter | undefined>): Barrier['wants'] {
  const selectors = filters.map((filter) => selectorOf(scope, filter))
  return async (...args) =>
    (await Promise.all(selectors.map((it) => it.wants(...args)))).includes(true)
}

function sample(schedules: readonly Schedule[], count: number, seed: number): Schedule[] {
  // Hashed twice, since one round of this hash leaves similar texts close together.
  const rank = (schedule: Schedule): number =>
    hashOf(`${hashOf(seed + toReplay(schedule))}${seed}.`)
  const ranked = schedules.map((schedule) => ({ schedule, rank: rank(schedule) }))
  return ranked
    .sort((a, b) => a.rank - b.rank)
    .slice(0, count)
    .map(({ schedule }) => schedule)
}

/** Drops each departure that the test does not need in order to fail. */
async function shrink(
  failed: RunResult,
  run: (schedule: Schedule, isKnown: boolean) => Promise<RunResult>,
): Promise<RunResult> {
  // Without its last departure, the schedule is one that has passed.
  for (const dropped of failed.schedule.slice(0, -1)) {
    const result = await run(
      failed.schedule.filter((it) => it !== dropped),
      false,
    )
    const schedule = result.schedule.filter((it) =>
      result.steps.some((step) => step.id === it.id && ('fault' in it || step.isEarly)),
    )
    if (result.failure && schedule.length > 0) return shrink({ ...result, schedule }, run)
  }
  return failed
}

/** One run with nothing to vary would pass for a complete exploration. */
function noRequests({ only }: ExploreOptions): Error {
  const what = only === undefined ? 'no request' : 'no request that "only" selects'
  return invalidOption(
    `explore() has nothing to explore, because the test waited for ${what}. Start the app inside the callback, and await its requests there.`,
  )
}
