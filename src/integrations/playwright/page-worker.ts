// The interface of the package `playwright-msw`.
import type { Page } from '@playwright/test'
import { checkOptions, ofType } from '../../core/base/option-check.ts'
import { REDECLARE } from '../../core/base/symbols.ts'
import { jarOf } from '../../core/cookies/cookie-jar.ts'
import type { AnyHandler } from '../../core/handlers/any-handler.ts'
import { declarationOf } from '../../core/handlers/declaration.ts'
import { toHandlers, type HandlerList } from '../../core/handlers/handler-list.ts'
import type { Rebase } from '../../core/handlers/rebase.ts'
import { attach, baseUrlOf, checkTarget, type Attached, type ContextMock } from './mock-context.ts'
import { endTest, takeOver, type AutoFixture, type ToHar } from './network-fixture.ts'

export interface Config {
  /**
   * Where GraphQL handlers that name no URL answer.
   * @default '/graphql'
   */
  graphqlUrl?: string
  /**
   * Leave alone the scripts, styles and images that load before the page's `load` event.
   * @default true
   */
  waitForPageLoad?: boolean
}

export interface MockServiceWorker extends Omit<ContextMock, 'use' | 'resetHandlers'> {
  /** Puts handlers in front of the current ones. */
  use(...handlers: HandlerList[]): Promise<void>
  /** Removes what `use()` added. Handlers given here replace the initial ones. */
  resetHandlers(...handlers: HandlerList[]): Promise<void>
  /** Empties the cookie jar. */
  resetCookieStore(): void
}

const CONFIG_RULES = { graphqlUrl: ofType('string'), waitForPageLoad: ofType('boolean') }

/** Mocks the requests of one page. */
export async function createWorker(
  page: Page,
  handlers: HandlerList = [],
  config: Config = {},
): Promise<MockServiceWorker> {
  checkTarget('createWorker()', 'a page', page, 'goto')
  checkOptions('createWorker()', config, CONFIG_RULES)
  return (await attachToPage(page, handlers, config, baseUrlOf(page.context()))).worker
}

export function workerFixture(
  toHar: ToHar,
  handlers: HandlerList,
  config: Config,
): AutoFixture<MockServiceWorker> {
  checkOptions('createWorkerFixture()', config, CONFIG_RULES)
  return [
    async ({ page, baseURL }, use, testInfo) => {
      await takeOver(page)
      const attached = await attachToPage(page, handlers, config, baseURL)
      await use(attached.worker)
      await endTest(page, attached, testInfo, toHar)
    },
    { scope: 'test', auto: true },
  ]
}

async function attachToPage(
  page: Page,
  handlers: HandlerList,
  { graphqlUrl = '/graphql', waitForPageLoad = true }: Config,
  baseURL: string | undefined,
): Promise<Attached & { worker: MockServiceWorker }> {
  const placed = (lists: HandlerList[]): AnyHandler[] =>
    toHandlers('createWorker', lists).map((handler) => atEndpoint(handler, graphqlUrl))
  let isHeld = waitForPageLoad && page.url() === 'about:blank'
  page.once('load', () => (isHeld = false))

  const attached = await attach('createWorker', page, {
    handlers: placed([handlers]),
    baseURL,
    navigations: true,
    shows: (request) => !isHeld || ['fetch', 'xhr', 'eventsource'].includes(request.resourceType()),
  })
  const { api, mock } = attached
  const worker: MockServiceWorker = {
    ...api,
    use: async (...lists) => api.use(...placed(lists)),
    resetHandlers: async (...lists) => api.resetHandlers(...placed(lists)),
    resetCookieStore: () => jarOf(mock.scope()).replaceWith(undefined),
  }
  return { ...attached, worker }
}

function atEndpoint(handler: AnyHandler, graphqlUrl: string): AnyHandler {
  const original = handler as AnyHandler & {
    [REDECLARE]?(rebase: Rebase): AnyHandler
  }
  if (!('operationType' in Object(handler.info))) return handler
  const copy = original[REDECLARE]?.((path) => (path === '*' ? (graphqlUrl as typeof path) : path))
  const declaration = copy && declarationOf(copy)
  if (declaration) declaration.wrapper = declarationOf(handler)?.wrapper
  return copy ?? handler
}
