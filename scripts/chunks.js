// Which modules the build keeps together in one file. Left alone, every small entry would split them
// further, and Node would resolve and read more files for every test file.

/** The first pattern that fits counts. A path is from `src/`, or is the name of a bundled library. */
const PATTERNS = {
  // What answers XHR and `fetch` with no client beneath it.
  imitation:
    /^transports\/(xhr\/(mocked-xhr|xhr-(answer|view|body|call|pass|transport))|fetch\/(fetch-|observe-real))/,
  // With the helpers that transports share.
  core: /^(core\/|(compat|transports)\/[\w-]+$|transports\/(fetch|xhr)\/)/,
  // The global `WebSocket` is replaced at once, and needs the rest only for its first connection.
  'socket-class':
    /^protocols\/(standard-event|websocket\/(socket-url|socket-class\/socket-(class|arguments)))$/,
  websocket: /^protocols\/websocket\//,
  graphql: /^(protocols\/graphql\/|@0no-co\/graphql\.web$)/,
  sse: /^(protocols\/sse\/|eventsource-parser$)/,
  builtins: /^(transports\/node\/builtins|coverage\/switch)$/,
  // The entry shares this with the code that it loads later, which must not import the entry.
  'rpc-names': /^sources\/rpc\/names$/,
  interception: /^(transports\/node(-dom)?\/(?!builtins)|compat\/node\/)/,
}

/** The CommonJS build requires these only when they are first used. */
export const LAZY_CHUNKS = ['websocket', 'graphql', 'sse', 'imitation']

function pathOf(id) {
  const path = id.replaceAll('\\', '/')
  if (/\.d\.[cm]?ts$/.test(path)) return ''
  const library = /.*\/node_modules\/((?:@[^/]+\/)?[^/]+)/.exec(path)
  return (library ?? /.*\/src\/(.*)\.ts$/.exec(path))?.[1] ?? ''
}

export const CHUNK_GROUPS = Object.entries(PATTERNS).map(([name, pattern]) => ({
  name,
  test: (id) => pattern.test(pathOf(id)),
  includeDependenciesRecursively: name === 'core',
}))
