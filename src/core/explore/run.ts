import type { Mock } from '../dispatch/mock.ts'
import { failuresForHeld, holdsOf } from '../holding/holds.ts'
import { failuresOf, throwForFailures } from '../scope/failures.ts'
import type { Scope } from '../scope/scope.ts'
import { Conductor, type Score } from './conductor.ts'
import type { ExploredRun } from './options.ts'
import type { RequestId, Schedule, Step } from './schedule.ts'

export type Test = (run: ExploredRun) => unknown

export interface RunResult {
  readonly schedule: Schedule
  readonly steps: readonly Step[]
  readonly seen: readonly RequestId[]
  /** Left out if the run passed. */
  readonly failure?: { readonly error: unknown } | undefined
}

/** For a scope that is being explored, the scope of the present run. */
const detours = new WeakMap<Scope, Scope>()
const followsDetours = new WeakSet<Mock>()

export function isExplored(scope: Scope): boolean {
  return detours.has(scope) || holdsOf(scope).gates.some((gate) => gate instanceof Conductor)
}

/** Runs the test once, in a fresh fork of `parent`. */
export async function runOnce(
  mock: Mock,
  parent: Scope,
  test: Test,
  score: Score,
): Promise<RunResult> {
  followDetours(mock)
  const { scope, conductor } = forkWithConductor(mock, parent, score)
  detours.set(parent, scope)
  const start = (): unknown => test({ faults: conductor.faults })
  let failure: RunResult['failure']
  try {
    // Where code can be followed, a timer that this run leaves behind stays out of the next.
    await (mock.runIn ? mock.runIn(scope, start) : start())
  } catch (error) {
    failure = { error }
  }
  const seen = [...conductor.seen]
  await conductor.end()
  try {
    throwForFailures([...failuresOf(scope).unreported(), ...failuresForHeld(scope)])
  } catch (error) {
    failure ??= { error }
  }
  detours.delete(parent)
  scope.reset()
  return { schedule: score.schedule, steps: conductor.steps, seen, failure }
}

/** A reset goes back to the gates that a scope inherited. So the run inherits its conductor, and keeps it. */
function forkWithConductor(
  mock: Mock,
  parent: Scope,
  score: Score,
): { scope: Scope; conductor: Conductor } {
  const holds = holdsOf(parent)
  const { gates } = holds
  const inherited = (holds.gates = [...gates])
  const scope = parent.fork({ isTest: true })
  holds.gates = gates
  const conductor = new Conductor(mock, scope, score)
  // It comes last, so that the test's own gates hold a request first.
  inherited.push(conductor)
  return { scope, conductor }
}

/** For requests that no async context ties to the run: a page's, a port's or another process's. */
function followDetours(mock: Mock): void {
  if (followsDetours.has(mock)) return
  followsDetours.add(mock)
  const ownScope = mock.scope
  mock.scope = () => detours.get(ownScope()) ?? ownScope()
}
