import { nodeGlobals } from '../../core/base/platform.ts'

interface Builtins {
  async_hooks: typeof import('node:async_hooks')
  buffer: typeof import('node:buffer')
  crypto: typeof import('node:crypto')
  diagnostics_channel: typeof import('node:diagnostics_channel')
  dns: typeof import('node:dns')
  events: typeof import('node:events')
  fs: typeof import('node:fs')
  http: typeof import('node:http')
  http2: typeof import('node:http2')
  https: typeof import('node:https')
  module: typeof import('node:module')
  net: typeof import('node:net')
  path: typeof import('node:path')
  stream: typeof import('node:stream')
  'timers/promises': typeof import('node:timers/promises')
  tls: typeof import('node:tls')
  url: typeof import('node:url')
  util: typeof import('node:util')
  worker_threads: typeof import('node:worker_threads')
  zlib: typeof import('node:zlib')
}

const loaded: Partial<Builtins> = {}

/**
 * Loads a Node module when it is needed. With no `import` of one, the Node entry can be bundled
 * for any platform, and a module that is never used costs nothing.
 */
export function builtin<Name extends keyof Builtins>(name: Name): Builtins[Name] {
  // Node's own `process`, because Jest's hands out stand-ins for some modules.
  return (loaded[name] ??= nodeGlobals()!.process.getBuiltinModule(
    `node:${name}`,
  ) as Builtins[Name])
}

export function hasBuiltins(): boolean {
  return typeof globalThis.process?.getBuiltinModule === 'function'
}

/** Bun and Deno offer Node's modules, but their HTTP clients are built differently. */
export function isRealNode(): boolean {
  return !('Bun' in globalThis || 'Deno' in globalThis)
}

/** Tells Node's web classes from a DOM emulator's, which have no method for Node's inspector. */
export function isNodesOwn(value: object): boolean {
  return Symbol.for('nodejs.util.inspect.custom') in value
}
