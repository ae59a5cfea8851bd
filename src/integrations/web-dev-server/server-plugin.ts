import { WORKER_FILE } from '../../transports/service-worker/protocol.ts'
import { readWorkerFile } from '../../transports/service-worker/worker-file.ts'

/** Goes in the `plugins` of Web Dev Server or Web Test Runner. */
export interface MockPlugin {
  name: string
  serve(context: { readonly path: string }): { body: string; type: string } | undefined
}

/** Serves the worker file in every directory, since a page looks for it in its own. */
export function mockPlugin(): MockPlugin {
  return {
    name: 'standin',
    serve: ({ path }) =>
      path.endsWith(`/${WORKER_FILE}`) ? { body: readWorkerFile(), type: 'js' } : undefined,
  }
}
