import { bareMessageOf } from '../../core/base/errors.ts'
import { warn } from '../../core/base/log.ts'
import type { Mock } from '../../core/dispatch/mock.ts'
import type { AnyHandler } from '../../core/handlers/any-handler.ts'
import type { Recording } from '../../core/journal/recording.ts'
import { createMockApi, type MockApi } from '../../core/mock/mock-api.ts'
import { handlersOf } from '../../core/scope/handler-set.ts'
import type { Scenarios } from '../../core/scope/layers.ts'
import { recordCoverageIfAsked } from '../../coverage/switch.ts'
import { applyEdit, type ChoicesEdit } from '../../steering/choices-edit.ts'
import { keyOfRoute, NO_CHOICES, type Choices, type Route } from '../../steering/choices.ts'
import { importHar, replayHar, type HarFile } from '../../steering/imported-har.ts'
import { Steering } from '../../steering/steering.ts'
import type { Side } from '../../steering/wire.ts'
import { builtin } from '../node/builtins.ts'
import type { Chosen } from './chosen.ts'
import { toDataRoute, toRoute, type DataRoute } from './data-route.ts'

export type ListedRoute = DataRoute & { readonly id: string }

export interface SteeredOptions {
  /** For a mock that answers both a server's code and its pages: each request says which made it. */
  readonly marksSides?: boolean
  /** Called after a client has changed a choice. */
  readonly onChange?: (chosen: Chosen) => void
}

/** The one set of choices that the panel and the JSON API share. A change that throws changes nothing. */
export class SteeredMock {
  readonly mock: Mock
  readonly api: MockApi
  readonly steering: Steering
  readonly marksSides: boolean
  /** Why the latest edit of the handlers is not in use. */
  problem: string | undefined
  /** Goes up whenever the choices, the handlers or the problem may have changed. */
  version = 0
  readonly #onChange: SteeredOptions['onChange']
  readonly #posted = new WeakMap<Route, DataRoute>()

  constructor(mock: Mock, { marksSides = false, onChange }: SteeredOptions) {
    recordCoverageIfAsked(mock)
    this.mock = mock
    this.api = createMockApi(mock)
    this.marksSides = marksSides
    this.#onChange = onChange
    const folder = process.cwd() + builtin('path').sep
    const roots = [builtin('url').pathToFileURL(folder).href, folder]
    this.steering = new Steering(this.api, roots, () => this.version++)
    this.steering.apply(NO_CHOICES, undefined)
  }

  /** In the order in which they are tried, which is the newest first. */
  get routes(): ListedRoute[] {
    return this.steering.choices.routes.map((route) => ({
      id: idOf(route),
      ...(this.#posted.get(route) ?? toDataRoute(route)),
    }))
  }

  sideOf({ isFromPage }: Recording): Side | undefined {
    if (!this.marksSides) return undefined
    return isFromPage ? 'browser' : 'server'
  }

  /** Takes over what was chosen in an earlier process. */
  resume({ choices, har, posted }: Chosen): void {
    for (const route of choices.routes) {
      if (route.id && Object.hasOwn(posted, route.id)) this.#posted.set(route, posted[route.id]!)
    }
    this.steering.apply(choices, har && replayHar(har))
    this.#warnOfLostScenario()
  }

  replaceHandlers(handlers: readonly AnyHandler[], scenarios: Scenarios): void {
    handlersOf(this.mock.scope()).replace(handlers, scenarios)
    // At once, or the next request could miss a chosen scenario that has just come back.
    this.steering.apply(this.steering.choices, this.steering.imported)
    this.#warnOfLostScenario()
  }

  setProblem(text: string | undefined): void {
    this.problem = text
    this.version++
  }

  edit(edit: ChoicesEdit): void {
    this.#choose(applyEdit(this.steering.choices, edit))
  }

  /** With no file, it removes the imported one. */
  setHar(file: HarFile | undefined): void {
    this.steering.apply(this.steering.choices, file && importHar(file))
    this.#announce()
  }

  setScenario(scenario: string | undefined): void {
    this.#checkScenario(scenario)
    this.#choose({ ...this.steering.choices, scenario })
  }

  addRoute(given: unknown): ListedRoute {
    const route = { ...toRoute(given), id: crypto.randomUUID() }
    this.#posted.set(route, given as DataRoute)
    const { choices } = this.steering
    this.#choose({ ...choices, routes: [route, ...choices.routes] })
    return { id: route.id, ...(given as DataRoute) }
  }

  /** With no `id`, it removes them all. Says whether there was such a route. */
  removeRoutes(id?: string): boolean {
    const { choices } = this.steering
    const routes = choices.routes.filter((route) => id !== undefined && idOf(route) !== id)
    this.#choose({ ...choices, routes })
    return routes.length < choices.routes.length
  }

  reset(): void {
    this.steering.apply(NO_CHOICES, undefined)
    this.api.reset()
    this.#announce()
  }

  #choose(choices: Choices): void {
    this.steering.apply(choices, this.steering.imported)
    this.#announce()
  }

  #announce(): void {
    this.version++
    const { choices, imported } = this.steering
    const posted = choices.routes.flatMap((route) =>
      this.#posted.has(route) ? [[route.id, this.#posted.get(route)]] : [],
    )
    const har = imported && { name: imported.name, text: imported.text }
    this.#onChange?.({ choices, har, posted: Object.fromEntries(posted) })
  }

  /** Throws if there is none of that name. */
  #checkScenario(name: string | undefined): void {
    handlersOf(this.mock.scope()).layers.inScenario(name)
  }

  #warnOfLostScenario(): void {
    try {
      this.#checkScenario(this.steering.choices.scenario)
    } catch (error) {
      warn(`The scenario is off. ${bareMessageOf(error)}`)
    }
  }
}

/** A route that was made in the panel has no id of its own, so it gets one that fits in a path. */
function idOf(route: Route): string {
  const hash = builtin('crypto').createHash('sha256')
  return route.id ?? hash.update(keyOfRoute(route)).digest('hex').slice(0, 32)
}
