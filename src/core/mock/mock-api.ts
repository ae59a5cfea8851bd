import { describeValue } from '../base/errors.ts'
import { warn } from '../base/log.ts'
import { checkOptions, invalidOption, ofType } from '../base/option-check.ts'
import { SCENARIO_HANDLERS } from '../base/symbols.ts'
import type { Any } from '../base/types.ts'
import { warnOfUnreachable } from '../diagnostics/unreachable.ts'
import type { LifeCycleEvents } from '../dispatch/events.ts'
import type { Mock } from '../dispatch/mock.ts'
import { explore } from '../explore/explore.ts'
import type { Exploration, ExploredRun, ExploreOptions } from '../explore/options.ts'
import { describeHandler, type AnyHandler } from '../handlers/any-handler.ts'
import type { Conditions } from '../handlers/conditions/conditions.ts'
import { toHandlers, type HandlerArgument, type HandlerList } from '../handlers/handler-list.ts'
import { createGate, type Gate } from '../holding/gate.ts'
import { failuresForHeld, heldIn, holdsOf, removeGates } from '../holding/holds.ts'
import { tagOf } from '../http/body.ts'
import type { JournalEntry } from '../journal/journal-entry.ts'
import { journalOf } from '../journal/journal.ts'
import {
  findRequests,
  idle,
  waitForRequest,
  type RequestQueryOptions,
  type WaitOptions,
} from '../journal/queries.ts'
import type { RequestFilter } from '../journal/request-filter.ts'
import { failuresOf, throwForFailures } from '../scope/failures.ts'
import { HandlerSet, handlersOf } from '../scope/handler-set.ts'
import type { Scenarios } from '../scope/layers.ts'
import { noteCreated, openStoredState } from '../state/current-mock.ts'
import { checkedLayer } from './create-mock.ts'

export interface VerifyOptions {
  /**
   * Also throws for handlers that no request has matched.
   * @default false
   */
  unused?: boolean
}

/** What every server and worker can do. */
export interface MockApi {
  // TypeScript's `Parameters` reads a method's last overload, so a method that msw also has lists
  // msw's signature last.
  /**
   * Puts handlers in front of the current ones.
   * @example
   * mock.use(http.get('/user', () => new HttpResponse(null, { status: 401 })))
   */
  use(...handlers: HandlerArgument[]): void
  use(...handlers: AnyHandler[]): void
  /** Removes what `use()` added. Handlers given here replace the initial ones. */
  resetHandlers(...handlers: HandlerArgument[]): void
  resetHandlers(...handlers: AnyHandler[]): void
  /** Lets used `once` handlers answer again. */
  restoreHandlers(): void
  /**
   * Has the last word on which handlers are tried. `edit` is given the handlers, now and whenever
   * they change, and returns the ones to try instead. The returned function removes the override,
   * and so do `resetHandlers()` and `reset()` unless `persist` is set.
   */
  override(
    edit: (handlers: AnyHandler[]) => HandlerList,
    options?: {
      /**
       * Keeps the override through `resetHandlers()` and `reset()`.
       * @default false
       */
      persist?: boolean
    },
  ): () => void
  /** The handlers, in the order in which they are tried. */
  listHandlers(): ReadonlyArray<AnyHandler>
  /** Tells listeners of each request, and of what became of it. */
  readonly events: LifeCycleEvents

  /** The requests so far, oldest first. */
  requests(filter?: RequestFilter, options?: RequestQueryOptions): JournalEntry[]
  /**
   * The oldest complete request that matches, and that no earlier wait has been given.
   * @example
   * const { request } = await mock.waitForRequest('POST /orders', { body: { size: 'M' } })
   */
  waitForRequest(
    filter?: RequestFilter,
    options?: RequestQueryOptions & WaitOptions,
  ): Promise<JournalEntry>
  /** Resolves once no request is in flight. */
  idle(options?: WaitOptions): Promise<void>
  /**
   * Keeps matching requests from the handlers until the test lets each go.
   * @example
   * const gate = mock.hold('POST /orders')
   * await user.click(pay)
   * const call = await gate.next()
   * expect(pay).toBeDisabled()
   * await call.release()
   */
  hold(filter?: RequestFilter, conditions?: Conditions): Gate
  /**
   * Runs a test again and again: each request fails in each way, and requests that overlap are
   * answered in each order. It rejects with the simplest schedule under which the test fails.
   * @example
   * await mock.explore(async (run) => {
   *   const view = await searchFor('a', 'ab')
   *   await mock.idle()
   *   if (run.faults.length === 0) expect(view.results).toEqual(resultsFor('ab'))
   * })
   */
  explore(test: (run: ExploredRun) => unknown, options?: ExploreOptions): Promise<Exploration>
  /** Throws if a request went unhandled or a resolver threw, even if the app caught the error. */
  verify(options?: VerifyOptions): void
  /** Goes back to the start: handlers, scenario, journal, cookies and stored data. Aborts what is pending. */
  reset(): void

  /** Names sets of handlers. */
  scenarios(definitions: Readonly<Record<string, HandlerList>>): void
  /** The names of the scenarios. */
  scenarios(): string[]
  /** Lays a scenario over the default handlers, in place of any other. `null` takes it off. */
  scenario(name: string | null | undefined): void
  /** The name of the current scenario. */
  scenario(): string | undefined
  /** @internal */
  [SCENARIO_HANDLERS]?(): readonly AnyHandler[]
}

/** The methods are closures, so they work when taken off the object. */
export function createMockApi(mock: Mock, onHandlersChanged?: () => void): MockApi {
  const handlers = (): HandlerSet => handlersOf(mock.scope())
  const heldIds = (): string[] => heldIn(mock.scope()).map(({ exchange }) => exchange.id)
  const warnUnlessStarted = (method: string): void => {
    if (!mock.hasStarted)
      warn(
        `${method}() was called on a mock that has never listened, and so has seen no request. Call listen() or start() first.`,
      )
  }
  noteCreated(mock)
  return {
    use(...added: HandlerArgument[]): void {
      handlers().use(checkedLayer('use', added))
      onHandlersChanged?.()
    },
    resetHandlers(...replacements: HandlerArgument[]): void {
      handlers().resetTo(checkedLayer('resetHandlers', replacements))
      removeGates(holdsOf(mock.scope()))
      journalOf(mock.scope()).clear()
      failuresOf(mock.scope()).reset()
      onHandlersChanged?.()
    },
    restoreHandlers: () => handlers().restore(),
    override(edit, options): () => void {
      if (typeof edit !== 'function')
        throw invalidOption(`override() takes a function, but got ${describeValue(edit)}.`)
      checkOptions('override()', options, { persist: ofType('boolean') })
      const undo = handlers().override(
        (all) => toHandlers('override', [edit(all)]),
        options?.persist,
      )
      onHandlersChanged?.()
      return () => {
        undo()
        onHandlersChanged?.()
      }
    },
    listHandlers: () => Object.freeze(handlers().list()),
    events: mock.events,

    requests: (filter, options) => findRequests(mock, filter, options),
    waitForRequest: (filter, options) => (
      warnUnlessStarted('waitForRequest'),
      waitForRequest(mock, filter, options)
    ),
    idle: (options) => (warnUnlessStarted('idle'), idle(mock, heldIds, options)),
    hold: (filter, conditions) => createGate(mock, filter, conditions),
    async explore(test, options): Promise<Exploration> {
      warnUnlessStarted('explore')
      const scope = mock.scope()
      return journalOf(scope).during((cutShort) =>
        explore({ mock, scope, cutShort }, test, options).finally(onHandlersChanged),
      )
    },
    verify(options?: VerifyOptions): void {
      checkOptions('verify()', options, { unused: ofType('boolean') })
      warnUnlessStarted('verify')
      const { stack, usages } = handlers()
      const unused = options?.unused ? stack.list().filter((it) => !usages.hasMatched(it)) : []
      throwForFailures([
        ...failuresOf(mock.scope()).report(),
        ...failuresForHeld(mock.scope()),
        ...unused.map((handler) => ({ message: `${describeHandler(handler)} was never used.` })),
      ])
    },
    reset(): void {
      openStoredState(mock.scope())
      mock.scope().reset()
      onHandlersChanged?.()
    },

    scenarios(...given: [definitions?: Readonly<Record<string, HandlerList>>]): Any {
      const { layers } = handlers()
      if (given.length === 0) return [...layers.scenarios.keys()]
      const scenarios = toScenarios(given[0])
      handlers().moveTo(layers.withScenarios(scenarios))
      warnOfUnreachable(scenarios.get(layers.scenario!) ?? [])
      onHandlersChanged?.()
    },
    scenario(...choice: [name?: string | null | undefined]): string | undefined {
      const { layers } = handlers()
      if (choice.length === 0) return layers.scenario
      handlers().moveTo(layers.inScenario(choice[0] ?? undefined))
      warnOfUnreachable(layers.scenarios.get(choice[0]!) ?? [])
      onHandlersChanged?.()
      return undefined
    },
    [SCENARIO_HANDLERS](): readonly AnyHandler[] {
      const { scenarios, scenario } = handlers().layers
      return scenarios.get(scenario!) ?? []
    },
  }
}

export function toScenarios(
  definitions: Readonly<Record<string, HandlerList>> | undefined,
): Scenarios {
  if (tagOf(definitions) !== 'Object') {
    throw invalidOption(
      `scenarios() takes an object such as { outage: handlers }, but got ${describeValue(definitions)}.`,
    )
  }
  return new Map(
    Object.entries(definitions!).map(([name, list]) => [name, toHandlers('scenarios', [list])]),
  )
}
