import { checkOptions, ofType, type OptionRules } from '../core/base/option-check.ts'
import type { MaybePromise } from '../core/base/types.ts'
import { jarOf } from '../core/cookies/cookie-jar.ts'
import type { Mock } from '../core/dispatch/mock.ts'
import type { HandlerLike } from '../core/handlers/any-handler.ts'
import { checkedLayer, createScope } from '../core/mock/create-mock.ts'
import { createMockApi, type MockApi } from '../core/mock/mock-api.ts'
import { SHARED_OPTION_RULES, type SharedOptions } from '../core/mock/options.ts'
import { handlersOf } from '../core/scope/handler-set.ts'
import type { HandlersController } from './handlers-controller.ts'
import type { NetworkSource, RunningSource } from './network-source.ts'

export interface NetworkOptions extends SharedOptions {
  /** Where the traffic comes from. */
  sources: NetworkSource[]
  /** The handlers to start with. */
  handlers?: readonly HandlerLike[] | HandlersController
  /** Options for the transports. */
  context?: { quiet?: boolean }
}

/** msw 3's one interface to a server or a worker. */
export interface Network extends MockApi {
  /** 1 while it is mocking, otherwise 0. */
  readonly readyState: 0 | 1
  /** Replaces the options that it is given. While mocking, only `handlers` takes effect at once. */
  configure(options: Partial<NetworkOptions>): void
  enable(): MaybePromise<void>
  disable(): MaybePromise<void>
}

export function createNetwork(
  mock: Mock,
  defaults: NetworkOptions,
  onHandlersChanged?: () => void,
): Network {
  const jar = jarOf(mock.scope())
  let options = defaults
  let running: RunningSource[] | undefined

  function setHandlers(handlers: NonNullable<NetworkOptions['handlers']>): void {
    const previous = mock.scope()
    if ('currentHandlers' in handlers) {
      mock.scope = () => handlers.mock.scope()
    } else {
      const scope = createScope(checkedLayer('configure', handlers), jar)
      mock.scope = () => scope
    }
    if (running && previous !== mock.scope()) void handlersOf(previous).dispose()
    onHandlersChanged?.()
  }

  function enable(): MaybePromise<void> {
    const { sources, handlers: _handlers, context, ...shared } = options
    running ??= sources.map((source) => source.start(mock, { ...context, ...shared }))
    const attempt = running
    return all(attempt.map((source) => source.ready))?.catch(async (error: unknown) => {
      if (running === attempt) await disable()
      throw error
    })
  }

  function disable(): MaybePromise<void> {
    const stopping = running ?? []
    running = undefined
    return all(stopping.map((source) => source.stop()))
  }

  return {
    ...createMockApi(mock, onHandlersChanged),
    enable,
    disable,
    get readyState(): 0 | 1 {
      return running ? 1 : 0
    },
    configure(changes: Partial<NetworkOptions>): void {
      checkOptions('configure()', changes, networkOptionRules())
      checkOptions('configure({ context })', changes.context, { quiet: ofType('boolean') })
      if (changes.handlers) setHandlers(changes.handlers)
      options = { ...options, ...changes }
    },
  }
}

/** No promise unless one is needed, so that a network in Node starts and stops synchronously. */
function all(results: readonly unknown[]): Promise<void> | undefined {
  return results.some(Boolean) ? Promise.all(results).then(() => {}) : undefined
}

function networkOptionRules(): OptionRules {
  return {
    ...SHARED_OPTION_RULES,
    context: ofType('object'),
    handlers: {
      expected: 'an array of handlers, or an AsyncHandlersController',
      accepts: (value) => Array.isArray(value) || 'mock' in Object(value),
    },
    sources: {
      expected: 'the sources of defaultNetworkOptions or of createDefaultNetworkOptions()',
      accepts: (value) => Array.isArray(value) && value.every((it) => 'start' in Object(it)),
    },
  }
}
