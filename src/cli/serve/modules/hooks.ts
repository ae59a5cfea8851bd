// Node's module hooks. None awaits `next`, so they serve both the older, asynchronous API, which
// runs them in a thread of their own, and the synchronous one.
import type { LoadHook, ResolveHook } from 'node:module'
import { fileURLToPath, pathToFileURL } from 'node:url'
import { compile } from './compile.ts'
import { isUsersFile, libraryEntryFor } from './library.ts'
import { resolveLikeBundler, type ReportRead } from './resolve.ts'

/** `prelude` is put before the code of each of the user's modules. */
export function createHooks(
  reportRead: ReportRead,
  prelude: string = '',
): { resolve: ResolveHook; load: LoadHook } {
  return {
    resolve(specifier, context, next) {
      const importer = pathOf(context.parentURL)
      if (!importer || isRequire(context)) return next(specifier, context)
      const entry = libraryEntryFor(specifier, importer)
      if (entry) return next(entry, { ...context, parentURL: import.meta.url })
      const found = isUsersFile(importer) && resolveLikeBundler(specifier, importer, reportRead)
      return next(found ? pathToFileURL(found).href : specifier, context)
    },
    load(url, context, next) {
      const path = pathOf(url)
      if (!path || !isUsersFile(path) || isRequire(context)) return next(url, context)
      reportRead(path)
      const source = compile(path)
      return source === undefined
        ? next(url, context)
        : { format: 'module', source: prelude + source, shortCircuit: true }
    },
  }
}

export function pathOf(url: string | undefined): string | undefined {
  return url?.startsWith('file:') ? fileURLToPath(url) : undefined
}

/** Only the synchronous API hears of `require`, so that is left to Node under both. */
function isRequire({ conditions }: { conditions?: Iterable<string> }): boolean {
  return [...(conditions ?? [])].includes('require')
}
