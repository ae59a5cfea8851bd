import { fileURLToPath } from 'node:url'
import { serveFolder } from '../../scripts/serve-folder.js'

const pathOf = (relative) => fileURLToPath(new URL(relative, import.meta.url))

const MOUNTS = {
  '/mockServiceWorker.js': pathOf('../../dist/worker/mockServiceWorker.js'),
  '/standin/': pathOf('../../dist'),
  '/': pathOf('.'),
}

/** Serves files and nothing else: the API is the handlers' job. */
export const serve = (port) => serveFolder(MOUNTS, port)
