import { bareMessageOf, StandinError } from '../../core/base/errors.ts'
import { logError } from '../../core/base/log.ts'
import { checkOptions } from '../../core/base/option-check.ts'
import type { Mock, Settings } from '../../core/dispatch/mock.ts'
import type { HandlerList } from '../../core/handlers/handler-list.ts'
import { splitUrl, type UrlParts } from '../../core/http/url.ts'
import { checkedLayer, createMock } from '../../core/mock/create-mock.ts'
import { toSettings } from '../../core/mock/options.ts'
import { dispatchAgain } from '../../steering/dispatch-again.ts'
import { allowingOrigin } from '../app-under-test.ts'
import { isLoopback } from '../bridge/address.ts'
import { startOptionRules, type StartOptions } from '../browser/start-options.ts'
import { createControl, type Control } from '../control/control.ts'
import { builtin } from '../node/builtins.ts'
import { isToolAddress } from './framework-traffic.ts'

/** What a module of handlers exports. */
export interface HandlersModule {
  readonly handlers?: unknown
  readonly default?: unknown
  readonly scenarios?: Readonly<Record<string, HandlerList>>
  readonly startOptions?: StartOptions
}

/** The one mock of a dev server, and how each of its clients sees that mock. */
export class DevMock {
  readonly control: Control
  /** For the requests that the server's own code makes. */
  readonly forServer: Mock
  startOptions: StartOptions = {}
  /** Why the latest version of the handlers is not in use. */
  problem: string | undefined
  readonly problemListeners: Set<() => void> = new Set()
  readonly #mock = createMock('The module of handlers', [])
  readonly #label: string
  readonly #ownPorts = new Set<string>()
  readonly #ownOrigins = new Set<string>()
  #module: HandlersModule | undefined

  /** `label` is the module's path, as the user wrote it. */
  constructor(label: string) {
    this.#label = label
    this.control = createControl(this.#mock, {
      marksSides: true,
      sendAgain: (request, isFromPage) => {
        const url = splitUrl(request.url)
        const mock = this.#isOwn(url) ? this.forOwnOrigin(url.origin) : this.#mock
        return dispatchAgain(mock, request, isFromPage)
      },
    })
    this.forServer = { ...this.#mock, amend: allowingOrigin, comesBack: (url) => this.#isOwn(url) }
    // With no handlers to ask, nothing may reach the real network.
    this.#configure(toSettings({ onUnhandledRequest: 'error' }))
  }

  /** For the requests that a page makes to other origins. */
  forPage(origin: string): Mock {
    const { settings } = this.#mock
    return { ...this.#mock, settings: { ...settings, base: settings.base ?? `${origin}/*` } }
  }

  /** For the requests that come to the dev server itself. Their clients keep their own cookies. */
  forOwnOrigin(origin: string): Mock {
    const { settings } = this.forPage(origin)
    return {
      ...this.#mock,
      settings: { ...settings, cookies: false, onUnhandledRequest: 'bypass' },
    }
  }

  /** A request from the server to this origin meets the handlers when it arrives, and not before. */
  noteOwnOrigin(origin: string): void {
    const { hostname, port } = new URL(origin)
    if (isLoopback(hostname)) this.#ownPorts.add(port)
    else this.#ownOrigins.add(origin)
  }

  /** Takes a new version of the handlers. If that fails, the last good one stays. */
  async load(importModule: () => Promise<HandlersModule>): Promise<void> {
    try {
      const module = await importModule()
      // Vite gives the same object while none of the module's files has changed.
      if (module !== this.#module) this.#use(module)
      this.#module = module
      this.#setProblem(undefined)
    } catch (error) {
      const outcome = this.#module
        ? 'so the last good handlers stay'
        : 'so requests to other servers are refused until it does'
      // A compiler colours its errors for the terminal, and a page shows this one too.
      const cause = builtin('util').stripVTControlCharacters(bareMessageOf(error))
      const problem = `${this.#label} did not load, ${outcome}.\n${cause}`
      if (problem !== this.problem) logError(problem)
      this.#setProblem(problem)
    }
  }

  #use({ handlers, default: fallback, scenarios = {}, startOptions = {} }: HandlersModule): void {
    const list = handlers ?? fallback
    if (!Array.isArray(list)) {
      throw new StandinError(
        'ERR_STANDIN_INVALID_HANDLER',
        'It exports no handlers. Write: export const handlers = [http.get(path, resolver)]',
      )
    }
    checkOptions('startOptions', startOptions, startOptionRules())
    const settings = toSettings(startOptions)
    this.control.replaceHandlers(checkedLayer('handlers', list), scenarios)
    this.#configure(settings)
    this.startOptions = startOptions
  }

  #configure(settings: Settings): void {
    this.#mock.settings = settings
    this.forServer.settings = {
      ...settings,
      covers: (url, alias) =>
        !this.#isOwn(alias ?? url) && !isToolAddress(url.address) && settings.covers(url, alias),
    }
  }

  #isOwn({ href }: UrlParts): boolean {
    const { origin } = splitUrl(href)
    const [, hostname, port = ''] = /\/\/(.*?)(?::(\d+))?$/.exec(origin) ?? []
    return this.#ownOrigins.has(origin) || (isLoopback(hostname) && this.#ownPorts.has(port))
  }

  #setProblem(problem: string | undefined): void {
    this.problem = problem
    this.control.setProblem(problem)
    for (const listener of this.problemListeners) listener()
  }
}
