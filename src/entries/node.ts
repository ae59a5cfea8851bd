export { defaultNetworkOptions } from '../compat/node/node-network.ts'
export {
  AsyncHandlersController,
  SetupServerApi,
  SetupServerCommonApi,
} from '../compat/node/setup-server-api.ts'
export {
  setupServer,
  type ListenOptions,
  type SetupServer,
} from '../transports/node/setup-server.ts'
export type { Port, ServeOptions } from '../transports/node/ports.ts'
export type { SharedProcessOptions } from '../transports/node/sharing.ts'
