import { nodeResolve } from '@rollup/plugin-node-resolve'
import { rollupPluginHTML } from '@web/rollup-plugin-html'
import { mockRollupPlugin } from 'standin/web-dev-server'

export default {
  input: 'demo/index.html',
  output: { dir: 'dist' },
  plugins: [rollupPluginHTML(), nodeResolve(), mockRollupPlugin()],
}
