import { checkOptions, ofType, type OptionRule, type OptionRules } from '../base/option-check.ts'
import { pageUrl } from '../base/platform.ts'
import type { Settings } from '../dispatch/mock.ts'
import type { UnhandledFrameHandle, UnhandledRequestStrategy } from '../dispatch/strategy.ts'
import { LONGEST_TIMEOUT } from '../exchange/delay.ts'
import { tagOf } from '../http/body.ts'
import { splitUrl } from '../http/url.ts'
import type { JournalLimits } from '../journal/journal.ts'
import { encodeAddress } from '../routing/address-encoding.ts'
import { compileList, matchesAny, PATH_LIST, type PathList } from '../routing/url-filter.ts'

/** The options that `listen()` and `start()` have in common. */
export interface SharedOptions {
  /**
   * What to do with a request that no handler matches. `'error'` refuses it, and `'warn'` and
   * `'bypass'` let it through.
   * @default 'warn'
   */
  onUnhandledRequest?: UnhandledRequestStrategy
  /** As `onUnhandledRequest`, with msw 3's kind of callback. It wins if both options are given. */
  onUnhandledFrame?: UnhandledFrameHandle
  /**
   * `false` switches the cookie jar off: handlers see only the `Cookie` header that was sent.
   * @default true
   */
  cookies?: boolean
  /** Mock only these paths or origins, and let every other request through without a word. */
  only?: PathList
  /** Let these paths or origins through without a word, whatever the handlers say. */
  except?: PathList
  /**
   * The limits of the journal of requests, or `false` to keep none.
   * @default true
   */
  journal?: JournalLimits | boolean
  /** The URL that relative paths resolve against, in place of the page's. Its path becomes their prefix. */
  baseUrl?: string
  /** Holds back each mocked response, as `delay()` in its resolver would. */
  latency?: number | 'real'
}

const STRATEGY: OptionRule = {
  expected: '"warn", "error", "bypass" or a function',
  accepts: (value) =>
    typeof value === 'function' || value === 'warn' || value === 'error' || value === 'bypass',
}

export const SHARED_OPTION_RULES: OptionRules = {
  onUnhandledRequest: STRATEGY,
  onUnhandledFrame: STRATEGY,
  cookies: ofType('boolean'),
  // Only a worker logs, but projects give one options object to both `start()` and `listen()`.
  quiet: ofType('boolean'),
  only: PATH_LIST,
  except: PATH_LIST,
  baseUrl: {
    expected: 'an http(s) URL or, in a page, a path from "/", with no query or wildcard',
    accepts: (value) => typeof value === 'string' && (!value || baseOf(value) !== undefined),
  },
  latency: {
    expected: 'a number of milliseconds or "real"',
    accepts: (value) =>
      value === 'real' || (typeof value === 'number' && value >= 0 && value <= LONGEST_TIMEOUT),
  },
  journal: {
    expected: 'false, or an object such as { maxEntries: 5000 }',
    accepts: (value) => typeof value === 'boolean' || tagOf(value) === 'Object',
  },
}

export function toSettings(options: SharedOptions = {}): Settings {
  const only = compileList(options.only)
  const except = compileList(options.except)
  const onFrame = options.onUnhandledFrame
  return {
    onUnhandledRequest:
      typeof onFrame === 'function'
        ? { onFrame }
        : (onFrame ?? options.onUnhandledRequest ?? 'warn'),
    cookies: options.cookies ?? true,
    base: options.baseUrl ? baseOf(options.baseUrl) : undefined,
    latency: options.latency,
    journal: journalLimitsOf(options.journal),
    covers: (url, alias) =>
      (!only || matchesAny(only, url, alias)) && !(except && matchesAny(except, url, alias)),
    only,
  }
}

/** Spells the base as requests spell their URLs. `URL` is avoided, since React Native's is incomplete. */
function baseOf(baseUrl: string): string | undefined {
  const href = /^\/(?!\/)/.test(baseUrl) ? splitUrl(pageUrl() ?? '').origin + baseUrl : baseUrl
  if (!/^https?:\/\/[^/?#*][^?#*]*$/i.test(href)) return undefined
  const { origin, pathname } = splitUrl(href)
  const host = origin.toLowerCase().replace(/^(http:.*):80$|^(https:.*):443$/, '$1$2')
  return `${host}${encodeAddress(pathname).replace(/\/+$/, '')}/*`
}

function journalLimitsOf(option: SharedOptions['journal']): Settings['journal'] {
  if (option === false) return undefined
  const limits = option === true ? undefined : option
  const positive: OptionRule = {
    expected: 'a number above 0',
    accepts: (value) => typeof value === 'number' && value > 0,
  }
  checkOptions('journal', limits, { maxEntries: positive, maxBytes: positive })
  return { maxEntries: limits?.maxEntries ?? 1000, maxBytes: limits?.maxBytes ?? 32 * 2 ** 20 }
}
