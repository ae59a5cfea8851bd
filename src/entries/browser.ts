export {
  createDefaultNetworkOptions,
  defaultNetworkOptions,
} from '../compat/browser/browser-network.ts'
export { SetupWorkerApi } from '../compat/browser/setup-worker-api.ts'
export { setupWorker, type SetupWorker } from '../transports/browser/setup-worker.ts'
export type { StartOptions } from '../transports/browser/start-options.ts'
