// For `standin/next`, which has no bundler to load the handlers with.
import { pathToFileURL } from 'node:url'
import { BroadcastChannel } from 'node:worker_threads'
import type { FileReport } from '../file-reports.ts'
import { watch, WatchedFiles } from '../watcher.ts'
import { registerHooks } from './import.ts'
import { READS_CHANNEL, withVersion } from './versions.ts'

/** Gives a function that imports a module afresh. `onChange` is called when one of its files changes. */
export async function watchModule(
  path: string,
  onChange: () => void,
): Promise<() => Promise<unknown>> {
  const files = new WatchedFiles()
  const reads = new BroadcastChannel(READS_CHANNEL)
  reads.onmessage = (event) => files.note(event.data as FileReport)
  reads.unref()
  watch(() => files, onChange)
  await registerHooks(new URL('version-hooks.mjs', import.meta.url))
  let version = 0
  return () => import(withVersion(pathToFileURL(path).href, String(++version)))
}
