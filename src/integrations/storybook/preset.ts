import { BUILT_WORKER, ownFile } from '../../transports/service-worker/worker-file.ts'
import { WORKER_FILE } from '../../transports/service-worker/protocol.ts'

type StaticDir = string | { from: string; to: string }

/** Has Storybook serve the worker file, and copy it into a static build. */
export function staticDirs(others: readonly StaticDir[] = []): StaticDir[] {
  return [...others, { from: ownFile(BUILT_WORKER), to: `/${WORKER_FILE}` }]
}
