export { setupWorker, type SetupWorker } from '../transports/browser/setup-worker.ts'
export type { StartOptions } from '../transports/browser/start-options.ts'
