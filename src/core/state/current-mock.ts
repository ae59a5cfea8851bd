import { CURRENT_MOCKS } from '../base/symbols.ts'
import { currentExchange } from '../exchange/current-exchange.ts'
import { Scope, type Slot } from '../scope/scope.ts'
import { scopeOf } from '../scope/visit.ts'

interface HasScope {
  scope(): Scope
}

/** `state()` is not given a mock, so this record says which mock's scope holds the value. */
interface CurrentMocks {
  /** The newest first. */
  running: HasScope[]
  /** The mock that was created last. It is used while no mock is running. */
  latest: HasScope | undefined
  /** For code that runs with no mock, such as Playwright's `beforeAll`. Mocks start with a copy. */
  readonly outside: Scope
  /** The slots that a reset must reach even if nothing has used them, by their names in storage. */
  readonly stored: Map<string, Slot<unknown>>
}

export function currentMocks(): CurrentMocks {
  const realm = globalThis as { [CURRENT_MOCKS]?: CurrentMocks }
  return (realm[CURRENT_MOCKS] ??= {
    running: [],
    latest: undefined,
    outside: new Scope(),
    stored: new Map(),
  })
}

export function currentScope(): Scope {
  const { running, latest, outside } = currentMocks()
  return scopeOf(currentExchange()) ?? (running[0] ?? latest)?.scope() ?? outside
}

export function noteCreated(mock: HasScope | undefined): void {
  currentMocks().latest = mock
}

/** Returns a function to call when the mock stops. */
export function noteStarted(mock: HasScope & { hasStarted?: boolean }): () => void {
  const mocks = currentMocks()
  mock.hasStarted = true
  mocks.running = [mock, ...mocks.running]
  return () => void (mocks.running = mocks.running.filter((it) => it !== mock))
}

/** Brings stored state into a scope, so that the scope's reset clears it. */
export function openStoredState(scope: Scope): void {
  for (const slot of currentMocks().stored.values()) scope.get(slot)
}
