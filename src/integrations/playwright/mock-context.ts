import type { BrowserContext, Request } from '@playwright/test'
import { describeValue } from '../../core/base/errors.ts'
import {
  checkOptions,
  invalidOption,
  ofType,
  type OptionRules,
} from '../../core/base/option-check.ts'
import type { Mock } from '../../core/dispatch/mock.ts'
import { toHandlers, type HandlerList } from '../../core/handlers/handler-list.ts'
import { isHttpUrl, splitUrl } from '../../core/http/url.ts'
import { createMock } from '../../core/mock/create-mock.ts'
import { createMockApi, type MockApi } from '../../core/mock/mock-api.ts'
import { SHARED_OPTION_RULES, toSettings, type SharedOptions } from '../../core/mock/options.ts'
import { noteCreated } from '../../core/state/current-mock.ts'
import { followExchanges } from '../../transports/node/exchange-context.ts'
import { recordCoverageIfAsked } from '../../coverage/switch.ts'
import type { Target } from '../../transports/playwright/page-link.ts'
import { Routing } from '../../transports/playwright/routing.ts'
import { extendExpect } from './waiting-matcher.ts'

export interface NetworkOptions extends SharedOptions {
  /**
   * What to do with a request that no handler matches. `'bypass'` leaves it to your other routes.
   * @default 'bypass'
   */
  onUnhandledRequest?: SharedOptions['onUnhandledRequest']
  /**
   * Let handlers answer `page.goto()`, links, form posts and frame loads too.
   * @default false
   */
  navigations?: boolean
}

export interface MockContextOptions extends NetworkOptions {
  /** The handlers to start with. */
  handlers?: HandlerList
}

export interface ContextMock extends MockApi {
  /** Stops mocking, and aborts what is pending. The journal stays. Closing the context does the same. */
  close(): Promise<void>
}

/** A mock at work, as the fixtures hold it. */
export interface Attached {
  readonly mock: Mock
  readonly api: ContextMock
  readonly routing: Routing
}

interface AttachOptions extends MockContextOptions {
  readonly baseURL: string | undefined
  shows?(request: Request): boolean
}

export const NETWORK_OPTION_RULES: OptionRules = {
  ...SHARED_OPTION_RULES,
  navigations: ofType('boolean'),
}

/** Mocks the requests of a context's pages, and those that they cause in a server under `standin/register`. */
export async function mockContext(
  context: BrowserContext,
  options: MockContextOptions = {},
): Promise<ContextMock> {
  checkTarget('mockContext()', 'a browser context, such as page.context()', context, 'newPage')
  const handlers = { expected: 'an array of handlers', accepts: Array.isArray }
  checkOptions('mockContext()', options, { ...NETWORK_OPTION_RULES, handlers })
  return (await attach('mockContext', context, { ...options, baseURL: baseUrlOf(context) })).api
}

export async function attach(
  caller: string,
  target: Target,
  options: AttachOptions,
): Promise<Attached> {
  const { handlers = [], baseURL, navigations, shows = () => true } = options
  const mock = createMock(caller, toHandlers(caller, [handlers]))
  const scope = mock.scope().fork({ isTest: true })
  mock.scope = () => scope
  recordCoverageIfAsked(mock)
  mock.settings = toSettings({
    ...options,
    onUnhandledRequest: options.onUnhandledRequest ?? 'bypass',
  })

  // As in a page, a path from "/" lies at the app's origin, whatever path the app itself is under.
  const settleBase = (url: string): void => {
    const { base = toSettings({ baseUrl: splitUrl(url).origin }).base } = mock.settings
    mock.settings = { ...mock.settings, base }
  }
  const pages = 'pages' in target ? target.pages() : [target]
  const appUrl = [baseURL ?? '', ...pages.map((page) => page.url())].find(isHttpUrl)
  if (appUrl) settleBase(appUrl)

  const routing = new Routing(mock, target, {
    appUrl,
    shows: (request) => (navigations || !request.isNavigationRequest()) && shows(request),
    onNavigation: settleBase,
  })
  mock.arrivals = () => routing.arrivals()
  // Each of a test's actions is a round trip to the browser.
  mock.patience = 1000
  // So that `state()` finds this mock from a resolver, after an `await` too.
  followExchanges()
  extendExpect()
  await routing.start()
  const api = { ...createMockApi(mock), close: () => routing.close() }
  // Between tests, state belongs to no mock, and the next one starts with a copy of it.
  noteCreated(undefined)
  return { mock, routing, api }
}

export function checkTarget(
  caller: string,
  expected: string,
  target: unknown,
  method: string,
): void {
  if (method in Object(target) && 'route' in Object(target)) return
  throw invalidOption(`${caller} takes ${expected}, but got ${describeValue(target)}.`)
}

/** Playwright has no getter for it. Without it, the first address that is opened counts. */
export function baseUrlOf(context: BrowserContext): string | undefined {
  return (context as { _options?: { baseURL?: string } })._options?.baseURL
}
