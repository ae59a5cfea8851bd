import { ofType, type OptionRules } from './option-check.ts'
import type { PathPattern } from './routing/path-pattern.ts'
import type { UnhandledRequestStrategy } from './unhandled.ts'
import {
  compileList,
  createUrlFilter,
  PATH_LIST,
  type PathList,
  type UrlFilter,
} from './url-filter.ts'

/** The options that `listen()` and `start()` have in common. */
export interface SharedOptions {
  /** What to do with a request that no handler matches. The default is `'warn'`. */
  onUnhandledRequest?: UnhandledRequestStrategy
  /** `false` switches the cookie jar off: handlers see only the `Cookie` header that was sent. */
  cookies?: boolean
  /** Mock only these paths, and let every other request through without a word. */
  only?: PathList
  /** Let these paths through without a word, whatever the handlers say. */
  except?: PathList
}

export const SHARED_OPTION_RULES: OptionRules = {
  onUnhandledRequest: {
    expected: '"warn", "error", "bypass" or a function',
    accepts: (value) =>
      typeof value === 'function' || value === 'warn' || value === 'error' || value === 'bypass',
  },
  cookies: ofType('boolean'),
  only: PATH_LIST,
  except: PATH_LIST,
}

/** Shared options with their defaults filled in. */
export interface Settings {
  readonly onUnhandledRequest: UnhandledRequestStrategy
  readonly cookies: boolean
  readonly covers: UrlFilter
  /** For a transport that must decide by itself what to leave alone. */
  readonly only: readonly PathPattern[] | undefined
}

export function toSettings(options: SharedOptions = {}): Settings {
  return {
    onUnhandledRequest: options.onUnhandledRequest ?? 'warn',
    cookies: options.cookies ?? true,
    covers: createUrlFilter(options.only, options.except),
    only: compileList(options.only),
  }
}
