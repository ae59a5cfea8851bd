import { readFile } from 'node:fs/promises'
import { backend } from '../../contract/backend.js'
import { startRealServer } from '../../../support/real-server.js'

const root = new URL('../../../../', import.meta.url)

export const readProjectFile = (path) => readFile(new URL(path, root), 'utf8')

const typed = (type) => (body) =>
  new Response(body, { headers: { 'content-type': type, 'cache-control': 'no-store' } })
export const html = typed('text/html; charset=utf-8')
export const script = typed('text/javascript; charset=utf-8')

/** A page with the built package and the helpers of `page/helpers.js` as globals. */
export const appPage = () =>
  html(`<!doctype html><link rel="icon" href="data:,">
    <script type="module" src="/test/transports/browser/page/helpers.js"></script><body>app</body>`)

/**
 * A real server on an origin of its own, and so with its own worker, storage and locks.
 * `routes` may be changed while it runs. Any other path answers `real`.
 */
export async function startSite(routes = {}) {
  const server = await startRealServer(async (request) => {
    const { pathname } = new URL(request.url)
    if (routes[pathname]) return routes[pathname](request)
    if (pathname.endsWith('/')) return appPage()
    if (pathname.startsWith('/contract/')) return backend(request)
    if (/^\/(dist|test)\//.test(pathname)) return script(await readProjectFile(`.${pathname}`))
    if (pathname.endsWith('/mockServiceWorker.js')) {
      return script(await readProjectFile('dist/worker/mockServiceWorker.js'))
    }
    await request.arrayBuffer().catch(() => {})
    return typed('text/plain')('real')
  })
  const apiRequests = () => server.requests.filter((line) => line.includes(' /api/'))
  return { ...server, routes, apiRequests }
}
