export { msw, type MswPluginOptions } from '../compat/vite/msw-plugin.ts'
export { standin, type StandinPluginOptions } from '../integrations/vite/vite-plugin.ts'
