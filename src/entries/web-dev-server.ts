export { getWorker, registerMockRoutes } from '../integrations/web-dev-server/mock-routes.ts'
export {
  mockRollupPlugin,
  type MockRollupPluginOptions,
} from '../integrations/web-dev-server/rollup-plugin.ts'
export { mockPlugin } from '../integrations/web-dev-server/server-plugin.ts'
