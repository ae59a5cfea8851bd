// No import path leads here: the Vite plugin's `virtual:msw` finds the file by its place.
export { createNodeNetwork } from '../compat/node/node-network.ts'
