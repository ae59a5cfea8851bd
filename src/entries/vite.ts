export { standin, type StandinPluginOptions } from '../integrations/vite/vite-plugin.ts'
