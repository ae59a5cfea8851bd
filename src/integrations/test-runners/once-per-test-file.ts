// In Vitest's browser mode a set-up file runs twice: Vitest loads it by one URL, and a test that
// imports it by another. The second run must not start a second mock.
import { CALLS } from '../../core/base/symbols.ts'
import type { AnyHandler } from '../../core/handlers/any-handler.ts'
import type { TestMocks } from '../shared/setup-arguments.ts'

interface Started {
  readonly api: TestMocks
  stop(): unknown
}

interface Call {
  readonly testFile: string | undefined
  readonly started: Started
  /** The URL, line and column of each frame of the stack that called setupMocks(). */
  stack: readonly string[]
}

const PLACE = /https?:\/\/[^/]+(?<path>[^?]+)(?<query>\?.*)?(?<position>:\d+:\d+)$/

const realm = globalThis as { [CALLS]?: Call[] }

/** Calls `start`, unless this is an earlier call for the same test file that is being made again. */
export function oncePerTestFile(
  testFile: string | undefined,
  handlers: readonly AnyHandler[],
  start: () => Started,
): TestMocks {
  const stack = new Error().stack?.match(/https?:\S+:\d+:\d+/g) ?? []
  const all = realm[CALLS] ?? []
  // With `isolate: false`, the mock of a file that ran no hook is still listening.
  for (const call of all) if (call.testFile !== testFile) void call.started.stop()
  const calls = (realm[CALLS] = all.filter((call) => call.testFile === testFile))

  const earlier = calls.find((call) => isSameCodeAtOtherUrl(call.stack, stack))
  if (!earlier) {
    const started = start()
    calls.push({ testFile, started, stack })
    return started.api
  }
  earlier.stack = stack
  // The test has imported the second run, so its handlers and their data are the ones that count.
  earlier.started.api.resetHandlers(...handlers)
  return earlier.started.api
}

/**
 * Looks at the first frame in which two stacks differ. Vitest's URL has the file's whole path and a
 * query, as in `/home/app/setup.js?v=1`, and an import's has the path from the root, `/setup.js`.
 */
function isSameCodeAtOtherUrl(first: readonly string[], second: readonly string[]): boolean {
  const index = first.findIndex((place, depth) => place !== second[depth])
  const [byVitest, byImport] = [first, second].map(
    (stack) => PLACE.exec(stack[index] ?? '')?.groups,
  )
  if (!byVitest?.query || !byImport || byVitest.position !== byImport.position) return false
  return byVitest.path!.endsWith(byImport.path!.replace(/^\/@fs/, ''))
}
