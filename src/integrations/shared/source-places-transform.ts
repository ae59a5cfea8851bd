// Lets a page served by Vite say where in its source file a handler was declared. The page could
// read the source map only with a request of its own, so the answers are sent with the module.
import { SOURCE_PLACES, type SourcePlaces } from '../../core/handlers/source-places.ts'
import { builtin } from '../../transports/node/builtins.ts'

interface TransformContext {
  /** From the code as it is now back to the file. */
  getCombinedSourcemap(): { readonly mappings: string }
}

/** The `transform` hook of a Vite plugin. */
export interface TransformHook {
  order: 'post'
  handler(
    this: TransformContext,
    code: string,
    id: string,
    options?: { ssr?: boolean | undefined },
  ): { code: string; map: null } | undefined
}

const SCRIPT = /\.[cm]?[jt]sx?$/
/** A module that names neither is left as it is, which spares nearly all of the app. */
const NAMES_THE_LIBRARY = /standin|msw/
/** From `new`, or from the name that is called, to the bracket. */
const CALL = /(?<![\w$])(new\s+[\w$.]+|[\w$]+)\(/g

export function sourcePlacesTransform(
  config: () => { readonly command: string; readonly root: string },
): TransformHook {
  return {
    // After every step that moves code.
    order: 'post',
    handler(code, id, options) {
      const { command, root } = config()
      const [path = '', query = ''] = id.split('?')
      // A server maps its stacks by itself, and a classic worker has no `import.meta`.
      if (command !== 'serve' || options?.ssr || query.includes('type=classic')) return undefined
      const isOwnScript = SCRIPT.test(path) && !/\0|\/node_modules\//.test(path)
      if (!isOwnScript || !NAMES_THE_LIBRARY.test(code)) return undefined
      const table: SourcePlaces = {
        file: builtin('path').posix.relative(root, path),
        calls: callsIn(code, this.getCombinedSourcemap().mappings),
      }
      const tables = `(globalThis[Symbol.for('${SOURCE_PLACES}')] ??= {})`
      // At the end, so that nothing moves and the source map stays true.
      return {
        code: `${code}\n;${tables}[import.meta.url] = ${JSON.stringify(table)}\n`,
        map: null,
      }
    },
  }
}

function callsIn(code: string, mappings: string): SourcePlaces['calls'] {
  const blank = { version: 3, file: '', sourceRoot: '', sources: [], sourcesContent: [], names: [] }
  const map = new (builtin('module').SourceMap)({ ...blank, mappings })
  return code.split('\n').flatMap((text, line) =>
    [...text.matchAll(CALL)].flatMap(({ index: column }) => {
      const entry = map.findEntry(line, column)
      // The nearest entry is on an earlier line for code that a plugin has added.
      if (!('originalLine' in entry) || entry.generatedLine !== line) return []
      return [[line + 1, column + 1, entry.originalLine + 1, entry.originalColumn + 1] as const]
    }),
  )
}
