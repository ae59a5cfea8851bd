import { dirname, extname, relative } from 'node:path'
import { transform, type Transform } from 'sucrase'
import { messageOf } from '../../../core/base/errors.ts'
import { parseJson } from '../../../documents/json.ts'
import { readFileDocument } from '../../../documents/read.ts'

const TRANSFORMS: Readonly<Record<string, Transform[]>> = {
  '.ts': ['typescript'],
  '.mts': ['typescript'],
  '.tsx': ['typescript', 'jsx'],
  // Parsed even where Node could run them, since its syntax errors do not say where they are.
  '.js': ['jsx'],
  '.jsx': ['jsx'],
  '.mjs': [],
  '.json': [],
}

const MODULE_SYNTAX = /^\s*(import\s*[{*'"]|import\s+[\w$]|export\s*[{*]|export\s+\w)/m

/** What Vite's `import.meta.env` has in development, and the variables of this process. */
const ENVIRONMENT = `import.meta.env = { MODE: 'development', DEV: true, PROD: false, BASE_URL: '/', ...globalThis.process.env };`

/** A user's file as an ES module. Undefined for one that Node is to load by itself. */
export function compile(path: string): string | undefined {
  const extension = extname(path).toLowerCase()
  const transforms = TRANSFORMS[extension]
  if (!transforms) return undefined
  const document = readFileDocument(relative('', path))
  if (extension === '.json') return jsonModule(parseJson(document))
  // Bundlers go by what a file holds, and not by the `type` of its package.
  if (extension === '.js' && !MODULE_SYNTAX.test(document.text)) return undefined

  try {
    // Sucrase keeps each line where it was, so stack traces need no source map.
    const { code } = transform(document.text.replace(/^#!/, '//'), {
      transforms,
      disableESTransforms: true,
      jsxRuntime: 'automatic',
      production: true,
    })
    return preludeFor(code, path) + code
  } catch (error) {
    const { loc } = error as { loc?: { line: number; column: number } }
    const place = loc ? `${document.name}:${loc.line}:${loc.column}` : document.name
    throw new SyntaxError(`${place}: ${messageOf(error).replace(/ \(\d+:\d+\)$/, '')}`)
  }
}

/** Provides what code that is written for Vite or for Jest takes for granted. */
function preludeFor(code: string, path: string): string {
  const provided = Object.entries({
    __dirname: JSON.stringify(dirname(path)),
    __filename: JSON.stringify(path),
    require: `globalThis.process.getBuiltinModule('node:module').createRequire(import.meta.url)`,
  })
  const isFree = (name: string): boolean =>
    new RegExp(`\\b${name}\\b`).test(code) &&
    !new RegExp(`\\b(const|let|var|function|import)\\s+(\\{[^}]*)?\\b${name}\\b`).test(code)
  const constants = provided.map(([name, value]) =>
    isFree(name) ? `const ${name} = ${value};` : '',
  )
  return (code.includes('import.meta.env') ? ENVIRONMENT : '') + constants.join('')
}

/** As bundlers have it: with no import attribute needed, and each key as a named export. */
function jsonModule(value: unknown): string {
  const keys = Array.isArray(value) ? [] : Object.keys(Object(value))
  const named = keys
    .filter((key) => /^[a-z_$][\w$]*$/i.test(key) && key !== 'default')
    .map((key, index) => `const _${index} = json.${key}; export { _${index} as ${key} }`)
  const text = JSON.stringify(JSON.stringify(value))
  return [`const json = JSON.parse(${text})`, 'export default json', ...named].join('\n')
}
