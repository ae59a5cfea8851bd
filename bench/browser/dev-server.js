// A Vite dev server in a process of its own. It answers /plain/:id by itself.
import { fork } from 'node:child_process'
import { once } from 'node:events'
import { join } from 'node:path'

export async function startDevServer(isMocked) {
  const child = fork(import.meta.filename, isMocked ? ['mocked'] : [], { stdio: 'ignore' })
  const [origin] = await once(child, 'message')
  return { origin, stop: () => (child.kill(), once(child, 'exit')) }
}

if (process.argv[1] === import.meta.filename) {
  const { createServer } = await import('vite')
  const { standin } = await import('../../dist/vite.mjs')
  const handlers = join(import.meta.dirname, 'dev-handlers.js')
  const server = await createServer({
    root: import.meta.dirname,
    configFile: false,
    appType: 'custom',
    plugins: process.argv[2] ? [standin({ handlers })] : [],
    server: { host: '127.0.0.1', port: 0 },
  })
  server.middlewares.use(({ url }, response) => {
    const isPage = url === '/'
    response.setHeader('content-type', isPage ? 'text/html' : 'application/json')
    response.end(
      isPage ? '<link rel="icon" href="data:,">' : JSON.stringify({ id: url.split('/').pop() }),
    )
  })
  await server.listen()
  process.send(server.resolvedUrls.local[0])
}
