import { ownFile } from '../../transports/service-worker/worker-file.ts'

/** The code of `virtual:msw` in a page. `workerUrl` is an expression. */
export function browserModule(workerUrl: string): string {
  return `
import { createBrowserNetwork } from ${JSON.stringify(ownFile('virtual-msw-browser.mjs'))}

export const network = createBrowserNetwork(${workerUrl})
`
}

/** The same on a server, where a reload runs it again in a process that is still mocked. */
export function serverModule(environment: string): string {
  return `
import { createNodeNetwork } from ${JSON.stringify(ownFile('virtual-msw-node.mjs'))}

const CURRENT = Symbol.for(${JSON.stringify(`standin.virtual-msw.${environment}`)})
globalThis[CURRENT]?.disable()

export const network = (globalThis[CURRENT] = createNodeNetwork())
`
}
