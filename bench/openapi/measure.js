// One measurement, in a process of its own: from before the first import to the end of a response.
import { readFileSync } from 'node:fs'
import { resolveStandin } from '../standin.js'

const [contender, file, url] = process.argv.slice(2)

const SERVERS = {
  async standin() {
    const { fromOpenApi } = await import(resolveStandin('standin/openapi'))
    const { setupServer } = await import(resolveStandin('standin/node'))
    return setupServer(...(await fromOpenApi(file)).handlers)
  },
  async '@msw/source'() {
    const { fromOpenApi } = await import('@msw/source/open-api')
    const { setupServer } = await import('msw/node')
    return setupServer(...(await fromOpenApi(JSON.parse(readFileSync(file, 'utf8')))))
  },
}

const start = performance.now()
const server = await SERVERS[contender]()
server.listen({ onUnhandledRequest: 'error' })
const response = await fetch(url)
const body = await response.text()
const elapsed = performance.now() - start
if (!response.ok) throw new Error(`${contender} answered ${response.status}: ${body}`)
console.log(elapsed)
