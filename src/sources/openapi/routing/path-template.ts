import { memoize } from '../lazy.ts'
import type { Operation } from '../operation.ts'

/** A key of `paths`, taken apart. */
export interface PathTemplate {
  /** Without the query and the fragment. */
  readonly path: string
  /** In the syntax of handlers' paths. */
  readonly pattern: string
  /** The document's name for each parameter of the pattern. */
  readonly names: ReadonlyMap<string, string>
  /** What a `?` in the key asks for. An empty value stands for any. */
  readonly query: ReadonlyArray<readonly [name: string, value: string]>
  /** With those that have a placeholder for a value, which a request may leave out. */
  readonly queryNames: readonly string[]
  /** Authors add one to describe a path twice. */
  readonly fragment: string | undefined
  /** For each segment, lower where it says more. */
  readonly vagueness: readonly number[]
}

export const PLACEHOLDER: RegExp = /\{([^{}]+)\}/g

const VAGUENESS = { literal: 0, parameter: 2, absent: 2.5, manySegments: 3 }

export const templateOf: (operation: Operation) => PathTemplate = /* @__PURE__ */ memoize(
  (operation) => {
    // `{?a,b}` is a URI template's optional query, which asks for nothing.
    const key = operation.path.trim().replace(/\{[?&][^{}]*\}/g, '')
    const [, written = '', search = '', fragment] = /^([^?#]*)\??([^#]*)(?:#(.*))?$/s.exec(key)!
    const path = written.replace(/^\/?/, '/').replace(/\{([^{}=]+)=[^{}]*\}/g, '{$1+}')
    const names = new Map<string, string>()
    const spanned = path.replace(PLACEHOLDER, (whole, name: string) =>
      operation.spanning.includes(name) ? `{${name}+}` : whole,
    )
    const pattern = toPattern(spanned, (placeholder) => {
      const name = placeholder.replace(/^\+|[+*]+$/g, '')
      let alias = name.replace(/\W/g, '_').replace(/^(?=\d|$|__proto__$)/, '_')
      while (names.has(alias)) alias += '_'
      names.set(alias, name)
      return name === placeholder ? `:${alias}` : `:${alias}+`
    })
    const fields = [...new URLSearchParams(search)]
    const query = fields.filter((field) => !field.join().includes('{'))
    const queryNames = fields.map(([name]) => name)
    const vagueness = spanned.split('/').map(vaguenessOf)
    return { path, pattern, names, query, queryNames, fragment, vagueness }
  },
)

/** All but the placeholders is text, colons and brackets too. */
export function toPattern(template: string, parameterFor: (placeholder: string) => string): string {
  const pieces = template.split(PLACEHOLDER).map((piece, index, all) => {
    if (index % 2 === 1) {
      // Where two touch, as in `{name}{extension}`, the second gets an extension or one character.
      if (index > 1 && all[index - 1] === '') return `${parameterFor(piece)}(\\.[^/.]+|[^/])`
      const isTouched = index < all.length - 2 && all[index + 1] === ''
      return parameterFor(piece) + (isTouched ? '([^/]+?)' : '')
    }
    // A port is left as it is, so that a default one can be recognised.
    const text = piece.replace(/[\\*+(){}]|:(?=[a-z_])|(?<=\/):/gi, '\\$&')
    // A letter would run on into the name of the parameter before it.
    return index > 0 ? text.replace(/^\w/, '\\$&') : text
  })
  return pieces.join('')
}

/** Negative if `a` is the more specific, and zero if the two cannot be told apart by path. */
export function compareTemplates(a: PathTemplate, b: PathTemplate): number {
  for (let at = 0; at < Math.max(a.vagueness.length, b.vagueness.length); at++) {
    const difference = (a.vagueness[at] ?? VAGUENESS.absent) - (b.vagueness[at] ?? VAGUENESS.absent)
    if (difference !== 0) return difference
  }
  const weightOf = ({ query }: PathTemplate): number => query.flat().filter(Boolean).length
  return weightOf(b) - weightOf(a)
}

/** False only if no URL can match both. */
export function mayOverlap(a: PathTemplate, b: PathTemplate): boolean {
  if ([a, b].some(({ vagueness }) => Math.max(...vagueness) > VAGUENESS.absent)) return true
  const segmentsOf = ({ path }: PathTemplate): string[] =>
    path.toLowerCase().replace(/\/$/, '').split('/')
  const [left, right] = [segmentsOf(a), segmentsOf(b)]
  const mayBeSame = (segment: string, at: number): boolean =>
    segment === right[at] || (segment + right[at]).includes('{')
  return left.length === right.length && left.every(mayBeSame)
}

function vaguenessOf(segment: string): number {
  const text = segment.replace(PLACEHOLDER, '')
  if (text === segment) return VAGUENESS.literal
  if (/\{\+|[+*]\}/.test(segment)) return VAGUENESS.manySegments - (text ? 0.25 : 0)
  // `{id}.json` comes between a literal and a bare parameter, and the more text the sooner.
  return VAGUENESS.parameter - text.length / (text.length + 1)
}
