import type { Mock } from '../dispatch/mock.ts'
import { failuresForHeld, holdsOf } from '../holding/holds.ts'
import { journalOf } from '../journal/journal.ts'
import { failuresOf, throwForFailures } from '../scope/failures.ts'
import type { Scope } from '../scope/scope.ts'
import { Conductor, type Score } from './conductor.ts'
import type { ExploredRun } from './options.ts'
import type { RequestId, Schedule, Step } from './schedule.ts'

export type Test = (run: ExploredRun) => unknown

/** Where `explore()` was called. */
export interface Caller {
  readonly mock: Mock
  readonly scope: Scope
  /** Resolves if the calling test ends first. */
  readonly cutShort: Promise<void>
}

export interface RunResult {
  readonly schedule: Schedule
  readonly steps: readonly Step[]
  readonly seen: readonly RequestId[]
  /** The requests that were still waiting for their turn when the callback ended. */
  readonly unanswered: readonly RequestId[]
  /** Left out if the run passed. */
  readonly failure?: { readonly error: unknown } | undefined
}

/** For a scope that is being explored, the scope of the present run. */
const detours = new WeakMap<Scope, Scope>()
/** Each mock's `scope()` as it was before it followed detours. */
const ownScopes = new WeakMap<Mock, () => Scope>()

export function isExplored(scope: Scope): boolean {
  return detours.has(scope) || holdsOf(scope).gates.some((gate) => gate instanceof Conductor)
}

/** Runs the test once, in a fresh fork of `parent`. */
export async function runOnce(
  { mock, scope: parent, cutShort }: Caller,
  test: Test,
  score: Score,
): Promise<RunResult> {
  const ownScope = followDetours(mock)
  const scope = parent.fork({ isTest: true })
  const conductor = new Conductor(mock, scope, score)
  const holds = holdsOf(scope)
  // The conductor comes after the test's own gates. It is in `lasting`, so that it stays if the
  // callback resets the mock.
  holds.gates = holds.lasting = [...holds.gates, conductor]
  detours.set(parent, scope)
  // A reset from outside the callback is that of an `afterEach`, so the test is over.
  journalOf(scope).onClear = () => {
    if (mock.runIn && detours.get(ownScope()) === scope) journalOf(parent).cutWaitsShort()
  }
  const start = (): unknown => test({ faults: conductor.faults })
  let failure: RunResult['failure']
  try {
    // With async context, a timer that this run leaves behind keeps this run's scope, and cannot
    // affect the next run.
    await Promise.race([mock.runIn ? mock.runIn(scope, start) : start(), cutShort])
  } catch (error) {
    failure = { error }
  }
  const [seen, unanswered] = [[...conductor.seen], conductor.waiting()]
  await conductor.end()
  try {
    throwForFailures([...failuresOf(scope).unreported(), ...failuresForHeld(scope)])
  } catch (error) {
    failure ??= { error }
  }
  detours.delete(parent)
  scope.reset()
  return { schedule: score.schedule, steps: conductor.steps, seen, unanswered, failure }
}

/** For requests that no async context ties to the run: a page's, a port's or another process's. */
function followDetours(mock: Mock): () => Scope {
  if (ownScopes.has(mock)) return ownScopes.get(mock)!
  const ownScope = mock.scope
  ownScopes.set(mock, ownScope)
  mock.scope = () => detours.get(ownScope()) ?? ownScope()
  return ownScope
}
