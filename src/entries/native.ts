export { setupServer, type SetupServer } from '../transports/native/setup-server.ts'
