// In the CommonJS build, some chunks are required only when one of their exports is first used.
// An ES module must have all of its exports at once, so that build cannot do the same.

const HELPERS = `function __lazy(load) {
	let chunk;
	return new Proxy({}, { get: (_, name) => (chunk ??= load())[name] });
}
function __lazyExport(name, get) {
	const set = (value) => Object.defineProperty(exports, name, { value, writable: true });
	Object.defineProperty(exports, name, { get, set, enumerable: true, configurable: true });
}
`

/** A bundler plugin. `names` are chunks that share no state with the code that uses them. */
export function lazyChunks(names) {
  const required = new RegExp(
    `^const (\\w+) = (require\\("[./\\w]*/(?:${names.join('|')})\\.js"\\));$`,
    'gm',
  )
  return {
    name: 'lazy-chunks',
    renderChunk(code, _chunk, { format }) {
      const chunks = format === 'cjs' ? Array.from(code.matchAll(required), ([, name]) => name) : []
      if (chunks.length === 0) return null
      const reExported = new RegExp(`^exports\\.(\\w+) = ((?:${chunks.join('|')})\\.\\w+);$`, 'gm')
      return (
        code
          .replace(required, 'const $1 = __lazy(() => $2);')
          // Node finds the names that `import` may ask for by looking for assignments to `exports`.
          .replace(reExported, 'exports.$1 = undefined; __lazyExport("$1", () => $2);') +
        `\n${HELPERS}`
      )
    },
  }
}
