// The hooks of a process that belongs to a framework. They touch only a module that has a version
// in its URL, and hand that version on to the user's files that the module imports.
import type { LoadHook, ResolveHook } from 'node:module'
import { BroadcastChannel } from 'node:worker_threads'
import { stampOf } from '../../../documents/file-system.ts'
import type { FileReport } from '../file-reports.ts'
import { createHooks, pathOf } from './hooks.ts'
import { isUsersFile } from './library.ts'
import { READS_CHANNEL, versionOf, withVersion } from './versions.ts'

const reads = new BroadcastChannel(READS_CHANNEL).unref()

// React's async hooks are on in Next.js, and Node then exits if a module throws before its first `await`.
const ASYNC_PRELUDE = 'await 0;'

const hooks = createHooks((path) => {
  const report: FileReport = { type: 'read', path, stamp: stampOf(path) }
  reads.postMessage(report)
  return report.stamp !== undefined
}, ASYNC_PRELUDE)

export const resolve: ResolveHook = (specifier, context, next) => {
  const version = versionOf(context.parentURL)
  if (!version) return next(specifier, context)
  return hooks.resolve(specifier, context, (found, foundIn) => {
    const path = pathOf(found)
    return next(path && isUsersFile(path) ? withVersion(found, version) : found, foundIn)
  })
}

export const load: LoadHook = (url, context, next) =>
  versionOf(url) ? hooks.load(url, context, next) : next(url, context)
