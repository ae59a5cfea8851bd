import { readFileSync, writeFileSync } from 'node:fs'

// By place and not by name, because the package may be installed under an alias.
const CLIENT = `declare module 'virtual:msw' {
  export const network: ReturnType<typeof import('./virtual-msw-node.cjs').createNodeNetwork>
}
`

/** Writes the types of `/vite/client`, which `/vite` brings along for a project that imports it. */
export function declareVirtualModule() {
  writeFileSync('dist/vite-client.d.cts', CLIENT)
  const plugin = readFileSync('dist/vite.d.cts', 'utf8')
  writeFileSync('dist/vite.d.cts', `/// <reference path="./vite-client.d.cts" />\n${plugin}`)
}
