// Finds the names that code imports from msw and that standin does not export.
import { readFileSync } from 'node:fs'
import { follows, type Token } from './tokens.ts'

/** The types that msw itself renamed before 1.0. */
const RENAMED: Readonly<Record<string, string>> = {
  DefaultRequestBody: 'DefaultBodyType',
  RequestParams: 'PathParams',
}

const PACKAGE = new URL('../../', import.meta.url)

type Target = string | { readonly default?: { readonly types?: string } }

/** The import paths of this package and their names, read from its own declarations. */
export class OwnExports {
  readonly #targets: Readonly<Record<string, Target>> = JSON.parse(read('package.json')).exports
  readonly #names = new Map<string, ReadonlySet<string>>()

  /** A subpath is `''`, `'/node'` and so on. */
  has(subpath: string): boolean {
    return Object.hasOwn(this.#targets, `.${subpath}`)
  }

  missingAmong(
    imported: readonly Token[],
    subpath: string,
  ): Array<{ start: number; message: string }> {
    const target = this.#targets[`.${subpath}`]
    const declarations = typeof target === 'object' ? target.default?.types : undefined
    if (!declarations) return []
    const names = this.#names.get(declarations) ?? namesIn(read(declarations))
    this.#names.set(declarations, names)
    return imported
      .filter(({ value }) => !names.has(value))
      .map(({ value, start }) => ({
        start,
        message: Object.hasOwn(RENAMED, value)
          ? `Later versions of msw call ${value} ${RENAMED[value]}, and so does standin.`
          : `standin does not export ${value} from this path.`,
      }))
  }
}

function read(path: string): string {
  return readFileSync(new URL(path, PACKAGE), 'utf8')
}

/** The bundler writes each export on one line, in a list or as a declaration. */
function namesIn(declarations: string): Set<string> {
  const lists = declarations.match(/(?<=^export (type )?\{).*\}/gm) ?? []
  const declared = declarations.match(/(?<=^export (declare )?(abstract )?[a-z]+ )\w+/gm)
  return new Set([...lists.flatMap((it) => it.match(/\w+(?=\s*[,}])/g) ?? []), ...(declared ?? [])])
}

/**
 * The names in the braces of `import { a } from 'module'` and `const { a } = require('module')`.
 * `code` has no comments, and `start` is where the name of the module starts.
 */
export function namesImportedAt(code: readonly Token[], start: number): Token[] {
  const module = code.findIndex((token) => token.start === start - 1)
  const lead = [
    ['}', 'from'],
    ['}', '=', 'require', '('],
  ].find((values) => follows(code, module, ...values))
  if (!lead) return []
  const end = module - lead.length
  const inside = code.slice(
    code.findLastIndex(({ value }, at) => at < end && value === '{'),
    end,
  )
  // What is left of a nested pattern, such as `{ http: { get } }`, names no export.
  if (inside.some(({ value }) => value === '}')) return []
  return inside.filter(
    ({ type, value }, at) =>
      type === 'IdentifierName' && value !== 'type' && /^([{,]|type)$/.test(inside[at - 1]!.value),
  )
}
