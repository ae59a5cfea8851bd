// The only part of coverage that is loaded while it is off.
import { warn } from '../core/base/log.ts'
import type { Mock } from '../core/dispatch/mock.ts'
import { builtin } from '../transports/node/builtins.ts'

/** Has what a mock does from now on recorded, if `STANDIN_COVERAGE` names a folder. */
export function recordCoverageIfAsked(mock: Mock): void {
  const folder = process.env.STANDIN_COVERAGE?.trim()
  if (!folder) return
  // This code is built into a folder of `dist`, and the recorder into `dist` itself.
  const path = builtin('path').join(import.meta.dirname ?? '', '..', 'coverage-recorder.cjs')
  if (!builtin('fs').existsSync(path)) {
    return warn('No coverage is recorded here, because standin is bundled. Mark it as external.')
  }
  // Node's own `require`: with `import()`, a short test could end before the recorder had loaded.
  const recorder = builtin('module').createRequire(path)(path) as {
    record(mock: Mock, folder: string): void
  }
  recorder.record(mock, folder)
}
