import type { HandlersModule } from '../../transports/dev-server/dev-mock.ts'
import type { Attachment } from '../../transports/dev-server/dev-server.ts'
import { builtin } from '../../transports/node/builtins.ts'
import { wrapMethod } from '../../transports/node/wrap-method.ts'
import { findHandlersFile } from '../shared/handlers-file.ts'
import type { DevServer } from './vite-types.ts'

/** Runs the handlers in a dev server, for as long as that server lasts. They load on the first `reload()`. */
export async function runInServer(
  server: DevServer,
  { handlers, devtools = false }: { handlers: string; devtools?: boolean | undefined },
): Promise<Attachment> {
  const { config, httpServer } = server
  const file = findHandlersFile('The Vite plugin', handlers, config.root)
  const { allowedHosts = [] } = config.server
  const forget = (path: string): void => server.moduleGraph.onFileChange(path.replaceAll('\\', '/'))
  const { attachDevServer } = await import('../../transports/dev-server/dev-server.ts')
  const attachment = attachDevServer({
    file,
    label: handlers,
    hasPanel: devtools,
    httpServer,
    // In Vite's list, a dot in front stands for the name and for all below it.
    allowHosts:
      allowedHosts === true
        ? ['*']
        : allowedHosts.flatMap((name) => (name[0] === '.' ? [name.slice(1), `*${name}`] : name)),
    spell: (_, name) => `"${name}" to server.allowedHosts in Vite's configuration`,
    importModule: () =>
      server.ssrLoadModule(file).catch((error: unknown) => {
        // Vite 5 would give the same error again, even once a missing import has come.
        forget(file)
        throw error
      }) as Promise<HandlersModule>,
  })

  // The folder may lie outside Vite's root, and a watch on the file would end when an editor replaces it.
  server.watcher.add(builtin('path').dirname(file))
  // `handleHotUpdate` hears only of files that change, and not of those that come or go.
  for (const event of ['add', 'unlink']) {
    server.watcher.on(event, (path: string) => {
      forget(path)
      void attachment.reload()
    })
  }
  // The one sign of the end that every version of Vite gives, on a restart and as middleware too.
  wrapMethod(server.watcher, 'close', (close) => (attachment.detach(), close()))
  return attachment
}
