import Module, { createRequire } from 'node:module'
import { fileURLToPath } from 'node:url'
import { libraryEntryFor } from './library.ts'

/** What Node's typings for version 20 leave out. */
const internals = Module as unknown as {
  registerHooks(hooks: object): void
  _resolveFilename(specifier: string, parent?: { filename?: string }, ...rest: unknown[]): string
}

/** Imports a file that may be written for a bundler. `hooks` names a file beside this one in the build. */
export async function importUserModule(url: URL, hooks: string): Promise<unknown> {
  await registerHooks(new URL(hooks, import.meta.url))
  redirectRequire()
  return import(url.href)
}

export async function registerHooks(hooks: URL): Promise<void> {
  // The older API costs a thread and is deprecated, but the newer at first broke on CommonJS.
  const [major = 0, minor = 0] = process.versions.node.split('.').map(Number)
  if (major < 24 || (major === 24 && minor < 21)) Module.register(hooks)
  else internals.registerHooks((await import(hooks.href)) as object)
}

/** Gives `require('msw')` the same library as `import` gets. */
function redirectRequire(): void {
  const ownFile = fileURLToPath(import.meta.url)
  const original = internals._resolveFilename
  internals._resolveFilename = function (specifier, parent, ...rest): string {
    const importer = parent?.filename
    const entry = importer && importer !== ownFile && libraryEntryFor(specifier, importer)
    return entry
      ? createRequire(ownFile).resolve(entry)
      : original.call(this, specifier, parent, ...rest)
  }
}
