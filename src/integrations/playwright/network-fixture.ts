import type {
  PlaywrightTestArgs,
  PlaywrightTestOptions,
  TestFixture,
  TestInfo,
} from '@playwright/test'
import { checkOptions } from '../../core/base/option-check.ts'
import { toHandlers, type HandlerList } from '../../core/handlers/handler-list.ts'
import { failuresForHeld } from '../../core/holding/holds.ts'
import type { JournalEntry } from '../../core/journal/journal-entry.ts'
import { failuresOf, throwForFailures } from '../../core/scope/failures.ts'
import { builtin } from '../../transports/node/builtins.ts'
import {
  attach,
  NETWORK_OPTION_RULES,
  type Attached,
  type ContextMock,
  type NetworkOptions,
} from './mock-context.ts'
import { extendExpect } from './waiting-matcher.ts'

/** Goes in `test.extend()`. It runs for every test, whether or not the test names it. */
export type AutoFixture<Value> = [
  TestFixture<Value, PlaywrightTestArgs & PlaywrightTestOptions>,
  { scope: 'test'; auto: boolean },
]

export type ToHar = (requests: readonly JournalEntry[]) => Promise<object>

/** Mocks whose test has ended. Each guards its context until that closes, or has another test. */
const retired = new WeakMap<object, Attached>()

export function networkFixture(
  toHar: ToHar,
  list: HandlerList,
  options?: NetworkOptions,
): AutoFixture<ContextMock> {
  checkOptions('createNetworkFixture()', options, NETWORK_OPTION_RULES)
  const handlers = toHandlers('createNetworkFixture', [list])
  // At once, so that an `expect` which a test file derives from Playwright's has the matcher too.
  extendExpect()
  return [
    async ({ context, baseURL }, use, testInfo) => {
      await takeOver(context)
      const attached = await attach('createNetworkFixture', context, {
        ...options,
        handlers,
        baseURL,
      })
      await use(attached.api)
      const scope = attached.mock.scope()
      const failures = [...failuresOf(scope).unreported(), ...failuresForHeld(scope)]
      await endTest(context, attached, testInfo, toHar, failures.length > 0)
      throwForFailures(failures)
    },
    { scope: 'test', auto: true },
  ]
}

export async function takeOver(target: object): Promise<void> {
  await retired.get(target)?.routing.close()
}

/** The pages outlive the fixture by a moment, in which nothing may reach the real network. */
export async function endTest(
  target: object,
  attached: Attached,
  testInfo: TestInfo,
  toHar: ToHar,
  willFail = false,
): Promise<void> {
  const { mock, api, routing } = attached
  const hasFailed = willFail || testInfo.status !== testInfo.expectedStatus
  const requests = hasFailed && mock.settings.journal && api.requests(undefined, { partial: true })
  // Handlers outlive the test, and `isUsed` must not.
  api.reset()
  routing.refuse()
  retired.set(target, attached)
  if (!requests) return
  const path = testInfo.outputPath('network.har')
  builtin('fs').writeFileSync(path, JSON.stringify(await toHar(requests), null, 2))
  await testInfo.attach('network.har', { path, contentType: 'application/json' })
}
