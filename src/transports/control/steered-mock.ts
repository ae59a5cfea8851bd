import { bareMessageOf } from '../../core/base/errors.ts'
import { warn } from '../../core/base/log.ts'
import type { HttpHandler } from '../../core/handlers/http-handler.ts'
import type { MockApi } from '../../core/mock/mock-api.ts'
import { handlerOf, type DataRoute } from './data-route.ts'

export type ListedRoute = DataRoute & { readonly id: string }

/** All that clients have chosen. It is plain data, so that it can outlive a reload of the handlers. */
export interface Chosen {
  readonly scenario: string | null
  /** In the order in which they are tried, which is the newest first. */
  readonly routes: readonly ListedRoute[]
}

export const NOTHING_CHOSEN: Chosen = { scenario: null, routes: [] }

/** A mock's scenario and routes, as clients set them. A change that throws changes nothing. */
export class SteeredMock {
  readonly #api: MockApi
  readonly #onChange: (chosen: Chosen) => void
  #routes: ReadonlyArray<{ route: ListedRoute; handler: HttpHandler }> = []
  #takeOff: (() => void) | undefined

  constructor(api: MockApi, onChange: (chosen: Chosen) => void) {
    this.#api = api
    this.#onChange = onChange
  }

  get chosen(): Chosen {
    return {
      scenario: this.#api.scenario() ?? null,
      routes: this.#routes.map(({ route }) => route),
    }
  }

  get scenarios(): string[] {
    return this.#api.scenarios()
  }

  /** Takes over what was chosen under an earlier version of the handlers. */
  resume({ scenario, routes }: Chosen): void {
    this.#lay(
      routes.map(({ id, ...route }) => ({ route: { id, ...route }, handler: handlerOf(route) })),
    )
    try {
      this.#api.scenario(scenario)
    } catch (error) {
      warn(`The scenario is off. ${bareMessageOf(error)}`)
    }
  }

  setScenario(name: string | null): void {
    this.#api.scenario(name)
    this.#onChange(this.chosen)
  }

  addRoute(given: unknown): ListedRoute {
    const handler = handlerOf(given)
    const route = { id: crypto.randomUUID(), ...(given as DataRoute) }
    this.#lay([{ route, handler }, ...this.#routes])
    this.#onChange(this.chosen)
    return route
  }

  /** With no `id`, it removes them all. Says whether there was such a route. */
  removeRoutes(id?: string): boolean {
    const before = this.#routes.length
    this.#lay(this.#routes.filter(({ route }) => id !== undefined && route.id !== id))
    this.#onChange(this.chosen)
    return this.#routes.length < before
  }

  reset(): void {
    this.#api.reset()
    this.removeRoutes()
  }

  /** As an override, so that routes lie over any scenario. */
  #lay(routes: ReadonlyArray<{ route: ListedRoute; handler: HttpHandler }>): void {
    const takeOffOld = this.#takeOff
    const own = routes.map(({ handler }) => handler)
    // The new list goes on before the old one comes off, so a route in both keeps its count.
    this.#takeOff = own.length > 0 ? this.#api.override((others) => [own, others]) : undefined
    takeOffOld?.()
    this.#routes = routes
  }
}
