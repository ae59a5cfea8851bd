// No import path leads here: the Vite plugin's `virtual:msw` finds the file by its place.
export { createBrowserNetwork } from '../compat/browser/browser-network.ts'
