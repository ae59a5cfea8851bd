import { once } from 'node:events'
import { readFile } from 'node:fs/promises'
import { createServer } from 'node:http'
import { extname, join } from 'node:path'

const TYPES = {
  '.html': 'text/html',
  '.css': 'text/css',
  '.js': 'text/javascript',
  '.mjs': 'text/javascript',
}

/** Serves static files on loopback. `mounts` maps URL prefixes to paths; the first that fits wins. */
export async function serveFolder(mounts, port = 0) {
  const server = createServer(async (request, response) => {
    try {
      // `URL` resolves any "..", and the path stays encoded, so it cannot leave its folder.
      const path = new URL(request.url, 'http://localhost').pathname.replace(/\/$/, '/index.html')
      const prefix = Object.keys(mounts).find((candidate) => path.startsWith(candidate))
      const content = await readFile(join(mounts[prefix], path.slice(prefix.length)))
      response.setHeader('content-type', `${TYPES[extname(path)] ?? 'text/plain'}; charset=utf-8`)
      response.setHeader('cache-control', 'no-cache')
      response.end(content)
    } catch {
      response.writeHead(404, { 'content-type': 'text/plain' }).end('Not found')
    }
  })
  await once(server.listen(port, '127.0.0.1'), 'listening')
  return {
    url: `http://127.0.0.1:${server.address().port}/`,
    close: () => server.close().closeAllConnections(),
  }
}
