import {
  checkOptions,
  invalidOption,
  ofType,
  type OptionRules,
} from '../../core/base/option-check.ts'
import type { Mock } from '../../core/dispatch/mock.ts'
import type { Ahead } from '../../core/exchange/network.ts'
import { SHARED_OPTION_RULES, type SharedOptions } from '../../core/mock/options.ts'
import { absoluteUrl } from '../absolute-url.ts'
import type { WorkerLocation } from '../service-worker/page/registration.ts'
import type { Interest } from '../service-worker/protocol.ts'

export interface StartOptions extends SharedOptions {
  /** Where the worker file is, and how it is registered. */
  serviceWorker?: {
    /**
     * Where the worker file is served.
     * @default '/mockServiceWorker.js'
     */
    url?: string
    /** Passed to `navigator.serviceWorker.register()`. */
    options?: RegistrationOptions
  }
  /** Return true to use the worker that is registered for this page, and register none. */
  findWorker?: (scriptUrl: string, mockServiceWorkerUrl: string) => boolean
  /**
   * Do not log mocked requests. Warnings and errors are still printed.
   * @default false
   */
  quiet?: boolean
  /**
   * `'worker'` mocks through the Service Worker, and `'page'` by wrapping `fetch` and XHR. `'auto'`
   * takes the worker wherever the browser allows one.
   * @default 'auto'
   */
  transport?: 'auto' | 'worker' | 'page'
  /**
   * Let handlers answer links, form posts and frame loads too.
   * @default false
   */
  navigations?: boolean
  /** @deprecated It has no effect: requests are always held until the worker is ready. */
  waitUntilReady?: boolean
}

/** The options that concern the whole page, with their defaults filled in. */
export interface PageOptions {
  readonly transport: NonNullable<StartOptions['transport']>
  readonly place: WorkerLocation
  readonly navigations: boolean
  readonly quiet: boolean
  /** Handlers that run in a dev server, and which URLs the worker is to relay for them. */
  readonly remote?: {
    readonly ask: Ahead
    readonly interestOf: (mocks: readonly Mock[]) => Interest
  }
}

export function startOptionRules(): OptionRules {
  return {
    ...SHARED_OPTION_RULES,
    serviceWorker: ofType('object'),
    findWorker: ofType('function'),
    transport: {
      expected: '"auto", "worker" or "page"',
      accepts: (value) => value === 'auto' || value === 'worker' || value === 'page',
    },
    navigations: ofType('boolean'),
    waitUntilReady: ofType('boolean'),
  }
}

export function toPageOptions(options: StartOptions = {}): PageOptions {
  checkOptions('start()', options, startOptionRules())
  const { serviceWorker, findWorker, transport = 'auto', navigations = false } = options
  checkOptions('start({ serviceWorker })', serviceWorker, {
    url: ofType('string'),
    options: ofType('object'),
  })

  const given = serviceWorker?.url ?? '/mockServiceWorker.js'
  // A page such as about:blank resolves no URL, and can have no worker either.
  const isOnWeb = location.protocol.startsWith('http')
  const url = isOnWeb ? absoluteUrl(given) : given
  if (isOnWeb && transport !== 'page' && !url.startsWith(`${location.origin}/`)) {
    throw invalidOption(
      `The worker file ${url} must be on the page's own origin, ${location.origin}. Serve it there, and pass that address as serviceWorker.url.`,
    )
  }
  const place = { url, options: serviceWorker?.options, findWorker }
  return { transport, place, navigations, quiet: options.quiet ?? false }
}
