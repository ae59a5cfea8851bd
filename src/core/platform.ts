type Globals = typeof globalThis

/** The globals of Node's main realm, which a test sandbox may hide; undefined outside Node. */
export function nodeGlobals(): Globals | undefined {
  return globalThis.process?.getBuiltinModule?.('node:vm')?.runInThisContext('globalThis')
}

/**
 * Where to find `Request`, `Response`, `Headers` and streams.
 * Jest's jsdom environment has none of them, so there they come from Node.
 */
export const web: Globals = 'Response' in globalThis ? globalThis : (nodeGlobals() ?? globalThis)

export function isNode(): boolean {
  return typeof globalThis.process?.versions?.node === 'string'
}

/** The address that relative URLs resolve against, where there is a page. */
export function pageUrl(): string | undefined {
  return globalThis.location?.href
}
