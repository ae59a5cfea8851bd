type Globals = typeof globalThis

const mainRealm: Globals | undefined = /* @__PURE__ */ findMainRealm()

function findMainRealm(): Globals | undefined {
  // Edge runtimes replace Node's functions with stubs that throw. In Next.js, calling a stub also
  // fails the request.
  if (!isNode()) return undefined
  try {
    return globalThis.process.getBuiltinModule('node:vm').runInThisContext('globalThis')
  } catch {
    return undefined
  }
}

/** The globals of Node's main realm, which a test sandbox may hide; undefined outside Node. */
export function nodeGlobals(): Globals | undefined {
  return mainRealm
}

/** The classes that projects replace with those of node-fetch or another polyfill. */
const REPLACEABLE = ['Request', 'Response', 'Headers', 'AbortController', 'AbortSignal'] as const

/**
 * Where to find `Request`, `Response`, `Headers` and streams.
 * Jest's jsdom environment has none of them, so there they come from Node.
 */
export const web: Globals = /* @__PURE__ */ findWebGlobals()

function findWebGlobals(): Globals {
  const node = nodeGlobals()
  if (!node) return globalThis
  // A sandbox may lack these classes, or have a polyfill's. Node's own `Response` is known by its
  // `inspect` method.
  const isComplete =
    'happyDOM' in globalThis ||
    Symbol.for('nodejs.util.inspect.custom') in Object(globalThis.Response?.prototype)
  const source = isComplete ? globalThis : node
  // The classes are read once, so that a polyfill which is installed later cannot break a transport.
  const classes = REPLACEABLE.map((name) => [name, { value: source[name] }])
  const pinned: Globals = Object.create(source, Object.fromEntries(classes))
  // Vitest 2 puts jsdom's `Headers` beside Node's `Response`, and the two must fit each other.
  const value = source.Response && new source.Response().headers.constructor
  return value === source.Headers ? pinned : Object.create(pinned, { Headers: { value } })
}

export function isNode(): boolean {
  return typeof globalThis.process?.versions?.node === 'string'
}

/** The address that relative URLs resolve against, where there is a page. */
export function pageUrl(): string | undefined {
  return globalThis.location?.href
}
