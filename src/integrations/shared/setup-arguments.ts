import { checkOptions, type OptionRules } from '../../core/base/option-check.ts'
import type { AnyHandler } from '../../core/handlers/any-handler.ts'
import { toHandlers, type HandlerList } from '../../core/handlers/handler-list.ts'
import { tagOf } from '../../core/http/body.ts'
import type { MockApi } from '../../core/mock/mock-api.ts'
import type { SharedOptions } from '../../core/mock/options.ts'
import type { SetupServer } from '../../transports/node/setup-server.ts'

export type TestMocks = MockApi & Pick<SetupServer, 'share' | 'serve'>

/** Mocks the requests of every test in the file. Call it once, in a set-up file. */
export interface SetupMocks<Options> {
  /** Mocks the requests of every test, and fails a test for a request that has no handler. */
  (...handlers: HandlerList[]): TestMocks
  /** The same, with the options of `listen()`. Here `onUnhandledRequest` starts as `'error'`. */
  (options: Options, ...handlers: HandlerList[]): TestMocks
}

export function readArguments<Options extends SharedOptions>(
  args: readonly unknown[],
  rules: OptionRules,
  onUnhandledRequest: 'error' | 'warn' = 'error',
): { options: Options; handlers: AnyHandler[] } {
  const [first, ...rest] = args
  const hasOptions =
    tagOf(first) === 'Object' && !['run', 'endpoint', 'handler'].some((key) => key in Object(first))
  const given = (hasOptions ? first : {}) as Options
  checkOptions('setupMocks()', given, rules)
  return {
    options: { ...given, onUnhandledRequest: given.onUnhandledRequest ?? onUnhandledRequest },
    handlers: toHandlers('setupMocks', hasOptions ? rest : args),
  }
}
