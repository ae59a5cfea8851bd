export { defaultNetworkOptions } from '../compat/native/native-network.ts'
export { setupServer, type SetupServer } from '../transports/native/setup-server.ts'
