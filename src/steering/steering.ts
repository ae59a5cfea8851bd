import { SCENARIO_HANDLERS } from '../core/base/symbols.ts'
import { delay, LONGEST_TIMEOUT } from '../core/exchange/delay.ts'
import { answersRequests, type AnyHandler } from '../core/handlers/any-handler.ts'
import type { RequestHandler } from '../core/handlers/request-handler.ts'
import { isPassthroughResponse } from '../core/http/passthrough.ts'
import type { JournalEntry } from '../core/journal/journal-entry.ts'
import type { MockApi } from '../core/mock/mock-api.ts'
import {
  keyOfRoute,
  labelOfRoute,
  NO_CHOICES,
  placeOfRoute,
  type Choices,
  type Forced,
  type Route,
} from './choices.ts'
import type { ImportedHar } from './imported-har.ts'
import { declaredBy, labelOf, listHandlers, placeOf, type ListedHandler } from './listed-handler.ts'
import { isPartOfApp, offlineHandler, responseOf, routeHandler } from './own-handlers.ts'
import { describeRivals } from './rivals.ts'
import type { Answerer, HandlerView, Setup } from './views.ts'
import { wrap, type Around } from './wrap.ts'

type Source = AnyHandler | Route | 'offline'

/** Several times what the journal holds unless it is told otherwise. */
const REMEMBERED_REQUESTS = 5000

/** Carries choices out on a mock, through its `override()` and `scenario()`. It runs beside the mock. */
export class Steering {
  /** The app's handlers and the imported ones, whether or not they are switched on. */
  #listed: readonly ListedHandler[] = []
  #imported: ImportedHar | undefined
  #imports = 0
  readonly #mock: MockApi
  readonly #roots: readonly string[]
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
  /** It also knows the handlers that have since been replaced, which the journal still names. */
  readonly #listings = new WeakMap<AnyHandler, ListedHandler>()
  readonly #forcedRequests = new Set<string>()

  /** `roots` are cut off the front of the places where handlers are declared. */
  constructor(mock: MockApi, roots: readonly string[], onListed: () => void) {
    this.#mock = mock
    this.#roots = roots
    this.#onListed = onListed
  }

  get choices(): Choices {
    return this.#choices
  }

  get imported(): ImportedHar | undefined {
    return this.#imported
  }

  apply(choices: Choices, imported: ImportedHar | undefined): void {
    this.#choices = choices
    if (imported !== this.#imported) this.#imports++
    this.#imported = imported
    this.#undo?.()
    this.#undo = this.#mock.override(
      (handlers) => this.#arrange([...(imported?.handlers ?? []), ...handlers]),
      { persist: true },
    )
    this.#layScenario()
  }

  /** Leaves the mock as it would be without the panel. */
  release(): void {
    this.apply(NO_CHOICES, undefined)
    this.#undo?.()
  }

  /** Relative paths are taken to be on `pageOrigin`. */
  describe(pageOrigin: string): Setup {
    const name = this.#mock.scenario()
    const handlers = this.#mock[SCENARIO_HANDLERS]?.() ?? []
    return {
      choices: this.#choices,
      har: this.#imported && { name: this.#imported.name, serial: this.#imports },
      handlers: this.#listed.map((it) => this.#viewOf(it)),
      scenarios: this.#mock.scenarios(),
      scenario: name,
      rivals:
        name === undefined
          ? []
          : describeRivals(this.#choices, this.#listed, { name, handlers }, pageOrigin),
    }
  }

  answererOf(entry: JournalEntry): Answerer | undefined {
    const source = this.#sourceOf(entry)
    if (!source) return undefined
    const isForced = this.#forcedRequests.has(entry.id)
    if (source === 'offline') {
      return { kind: source, key: '', label: 'The panel’s Offline switch', place: '', isForced }
    }
    if ('reply' in source) {
      const [key, label, place] = [keyOfRoute(source), labelOfRoute(source), placeOfRoute(source)]
      return { kind: 'route', key, label, place, pattern: source.path, isForced }
    }
    const { path } = declaredBy(source)
    const roots = this.#roots
    return {
      kind: 'handler',
      key: this.#listings.get(source)?.id ?? '',
      label: labelOf(source),
      // A getter, since the list asks this of every request and shows no place.
      get place(): string {
        return placeOf(source, roots)
      },
      pattern: typeof path === 'string' ? path : undefined,
      isForced,
    }
  }

  /** While offline, the app's own modules pass the handlers on their way out. */
  isAppFile(entry: JournalEntry): boolean {
    return entry.outcome === 'passthrough' && this.#sourceOf(entry) === 'offline'
  }

  /** The ids of the handlers that would match a request if they were on. A diagnosis cannot know them. */
  async switchedOffFor(request: Request, baseUrl?: string): Promise<string[]> {
    const off = this.#listed.filter(({ id }) => this.#choices.off.includes(id))
    const results = await Promise.allSettled(
      off.map(
        async ({ handler }) =>
          answersRequests(handler) &&
          handler.test({ request: request.clone(), resolutionContext: { baseUrl } }),
      ),
    )
    return results.flatMap((it, at) => (it.status === 'fulfilled' && it.value ? off[at]!.id : []))
  }

  #sourceOf({ handler }: JournalEntry): Source | undefined {
    return handler && (this.#sources.get(handler) ?? handler)
  }

  #viewOf({ handler, id, endpoint }: ListedHandler): HandlerView {
    const [imported, roots] = [this.#imported, this.#roots]
    return {
      id,
      endpoint,
      // A getter, since finding a place formats a stack, and a document may give thousands of handlers.
      get place(): string {
        return imported?.handlers.includes(handler) ? imported.name : placeOf(handler, roots)
      },
      isSocket: !answersRequests(handler),
      declared: declaredBy(handler),
    }
  }

  #arrange(handlers: AnyHandler[]): AnyHandler[] {
    const { offline, routes, off } = this.#choices
    this.#listed = listHandlers(handlers)
    for (const it of this.#listed) this.#listings.set(it.handler, it)
    // The mock is in the middle of a change, which may be one that defines or drops the scenario.
    queueMicrotask(() => {
      this.#layScenario()
      this.#onListed()
    })
    return [
      ...(offline ? [this.#offline] : []),
      ...routes.map((route) => this.#standInFor(route, () => this.#handlerOf(route))),
      ...this.#listed.filter(({ id }) => !off.includes(id)).map((it) => this.#steered(it.handler)),
    ]
  }

  #steered(handler: AnyHandler): AnyHandler {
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
      const wait = Math.min(route.delay + this.#choices.latency, LONGEST_TIMEOUT)
      if (wait > 0) await delay(wait)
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
    return this.#choices.forced.find(
      ({ endpoint }) => endpoint === this.#listings.get(handler)?.endpoint,
    )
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
