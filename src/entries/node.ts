export {
  setupServer,
  type ListenOptions,
  type SetupServer,
} from '../transports/node/setup-server.ts'
