import { delay } from '../../core/exchange/delay.ts'
import { answersRequests, type AnyHandler } from '../../core/handlers/any-handler.ts'
import type { RequestHandler } from '../../core/handlers/request-handler.ts'
import { isPassthroughResponse } from '../../core/http/passthrough.ts'
import type { JournalEntry } from '../../core/journal/journal-entry.ts'
import type { MockApi } from '../../core/mock/mock-api.ts'
import { NO_CHOICES, type Choices, type Forced, type Route } from '../choices/choices.ts'
import { listHandlers, type ListedHandler } from './listed-handler.ts'
import { isPartOfApp, offlineHandler, responseOf, routeHandler } from './own-handlers.ts'
import { ScenarioMembers } from './scenario-members.ts'
import { wrap, type Around } from './wrap.ts'

/** What answered a request, in the user's terms. */
export type Source = AnyHandler | Route | 'offline'

/** Several times what the journal holds unless it is told otherwise. */
const REMEMBERED_REQUESTS = 5000

/** Carries choices out on a mock, through its `override()` and `scenario()`. */
export class Steering {
  /** The app's handlers and the imported ones, whether or not they are switched on. */
  listed: readonly ListedHandler[] = []
  readonly scenarioMembers: ScenarioMembers
  readonly #mock: MockApi
  readonly #onListed: () => void
  #choices = NO_CHOICES
  #undo: (() => void) | undefined
  /** What to go back to, while a scenario of the panel's lies in its place. */
  #appScenario: { name: string | undefined } | undefined
  #laidScenario: string | undefined
  readonly #offline = offlineHandler()
  /** Kept, so that a change of choices does not start a `once` handler or a generator afresh. */
  readonly #standIns = new WeakMap<AnyHandler | Route, RequestHandler>()
  readonly #sources = new WeakMap<AnyHandler, Source>([[this.#offline, 'offline']])
  readonly #endpoints = new WeakMap<AnyHandler, string>()
  readonly #forcedRequests = new Set<string>()

  constructor(mock: MockApi, onListed: () => void) {
    this.#mock = mock
    this.#onListed = onListed
    this.scenarioMembers = new ScenarioMembers(mock)
  }

  apply(choices: Choices, imported: readonly AnyHandler[]): void {
    this.#choices = choices
    this.#undo?.()
    this.#undo = this.#mock.override((handlers) => this.#arrange([...imported, ...handlers]), {
      persist: true,
    })
    this.#layScenario()
  }

  /** Leaves the mock as it would be without the panel. */
  release(): void {
    this.apply(NO_CHOICES, [])
    this.#undo?.()
  }

  sourceOf({ handler }: JournalEntry): Source | undefined {
    return handler && (this.#sources.get(handler) ?? handler)
  }

  wasForced({ id }: JournalEntry): boolean {
    return this.#forcedRequests.has(id)
  }

  #arrange(handlers: AnyHandler[]): AnyHandler[] {
    const { offline, routes, off } = this.#choices
    this.scenarioMembers.observe(handlers)
    this.listed = listHandlers(handlers)
    // The mock is in the middle of a change, which may be one that defines or drops the scenario.
    queueMicrotask(() => {
      this.#layScenario()
      this.#onListed()
    })
    return [
      ...(offline ? [this.#offline] : []),
      ...routes.map((route) => this.#standInFor(route, () => this.#handlerOf(route))),
      ...this.listed.filter(({ id }) => !off.includes(id)).map((it) => this.#steered(it)),
    ]
  }

  #steered({ handler, endpoint }: ListedHandler): AnyHandler {
    this.#endpoints.set(handler, endpoint)
    const isSteered = this.#choices.latency > 0 || this.#forcedOf(handler)
    if (!isSteered || !answersRequests(handler)) return handler
    return this.#standInFor(handler, () => wrap(handler, this.#around(handler)))
  }

  #around(handler: AnyHandler): Around {
    return async ({ request, requestId }, next) => {
      if (isPartOfApp(request)) return next()
      const forced = this.#forcedOf(handler)
      if (forced) this.#noteForced(requestId)
      if (forced?.delay) await delay(forced.delay)
      const response = forced?.reply ? responseOf(forced.reply) : await next()
      const { latency } = this.#choices
      if (latency && response && !isPassthroughResponse(response)) await delay(latency)
      return response
    }
  }

  #handlerOf(route: Route): RequestHandler {
    return routeHandler(route, async (requestId) => {
      this.#noteForced(requestId)
      await delay(route.delay + this.#choices.latency)
      return responseOf(route.reply)
    })
  }

  #standInFor(source: AnyHandler | Route, create: () => RequestHandler): RequestHandler {
    const standIn = this.#standIns.get(source) ?? create()
    this.#standIns.set(source, standIn)
    this.#sources.set(standIn, source)
    return standIn
  }

  #forcedOf(handler: AnyHandler): Forced | undefined {
    return this.#choices.forced.find(({ endpoint }) => endpoint === this.#endpoints.get(handler))
  }

  #noteForced(requestId: string): void {
    const ids = this.#forcedRequests.add(requestId)
    if (ids.size > REMEMBERED_REQUESTS) ids.delete(ids.values().next().value!)
  }

  /** A chosen scenario that the app has yet to define is laid as soon as it does. */
  #layScenario(): void {
    const chosen = this.#mock.scenarios().find((name) => name === this.#choices.scenario)
    const current = this.#mock.scenario()
    if (chosen === undefined && !this.#appScenario) return
    if (!this.#appScenario || current !== this.#laidScenario) this.#appScenario = { name: current }
    const wanted = chosen ?? this.#appScenario.name
    this.#laidScenario = chosen
    if (chosen === undefined) this.#appScenario = undefined
    if (wanted !== current) this.#mock.scenario(wanted)
  }
}
