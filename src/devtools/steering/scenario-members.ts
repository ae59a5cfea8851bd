import type { AnyHandler } from '../../core/handlers/any-handler.ts'
import type { MockApi } from '../../core/mock/mock-api.ts'

/** The mock does not say which handlers are its scenario's, so this notes those that came with it. */
export class ScenarioMembers {
  readonly #mock: MockApi
  #scenario: string | undefined
  #members: readonly AnyHandler[] = []
  #present: ReadonlySet<AnyHandler> = new Set()
  #newcomers: readonly AnyHandler[] = []

  constructor(mock: MockApi) {
    this.#mock = mock
    this.#scenario = mock.scenario()
  }

  /** Call it with each new list of handlers. */
  observe(handlers: readonly AnyHandler[]): void {
    this.#settle()
    this.#newcomers = handlers.filter((it) => !this.#present.has(it))
    this.#present = new Set(handlers)
  }

  has(handler: AnyHandler): boolean {
    this.#settle()
    return this.#members.includes(handler)
  }

  /** The mock names a new scenario only after it has listed the handlers. */
  #settle(): void {
    const scenario = this.#mock.scenario()
    if (scenario !== this.#scenario) this.#members = this.#newcomers
    this.#scenario = scenario
  }
}
