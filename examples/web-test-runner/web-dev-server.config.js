import { mockPlugin } from 'standin/web-dev-server'

export default { nodeResolve: true, plugins: [mockPlugin()] }
