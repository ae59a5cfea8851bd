import {
  isAlias,
  isMap,
  isScalar,
  isSeq,
  parseAllDocuments,
  type ParsedNode,
  type Scalar,
} from 'yaml'
import type { FieldPath } from './json-values.ts'

/** A scalar that is not a key. */
export interface YamlValue {
  /** From the root of its document. */
  readonly path: FieldPath
  /** As it is written, without its quotes or the space around it. */
  readonly source: string
  readonly style: 'plain' | 'quoted' | 'block'
  readonly start: number
  /** The position of its document in the text. */
  readonly document: number
}

/**
 * The documents of a YAML text with every scalar as a string, and where each value is written.
 * A value with an anchor is listed again for each alias of it. Gives undefined if it is not YAML.
 */
export function readYaml(text: string): { documents: unknown[]; values: YamlValue[] } | undefined {
  const roots = rootsOf(text) ?? rootsOf(mend(text))
  if (!roots) return undefined
  const values: YamlValue[] = []
  const anchors = new Map<string, ParsedNode>()

  /** A key has no path, and is not listed. */
  function read(
    written: ParsedNode | null,
    path: FieldPath | undefined,
    document: number,
  ): unknown {
    const node = isAlias(written) ? anchors.get(written.source) : written
    if (node?.anchor) anchors.set(node.anchor, node)
    if (isScalar(node)) {
      const value = path && writtenValue(text, node as Scalar.Parsed)
      if (value) values.push({ ...value, path, document })
      return String(node.value ?? '')
    }
    if (isAlias(written)) return ''
    if (isSeq(node)) {
      const items = node.items as ParsedNode[]
      return items.map((item, index) => read(item, [...(path ?? []), index], document))
    }
    if (!isMap(node)) return ''
    const members: Record<string, unknown> = Object.create(null)
    for (const pair of node.items) {
      const key = read(pair.key as ParsedNode, undefined, document)
      const name = typeof key === 'string' ? key : ''
      members[name] = read(pair.value as ParsedNode | null, [...(path ?? []), name], document)
    }
    return members
  }

  return { documents: roots.map((root, document) => read(root, [], document)), values }
}

function rootsOf(text: string): Array<ParsedNode | null> | undefined {
  const options = {
    schema: 'failsafe',
    resolveKnownTags: false,
    uniqueKeys: false,
    prettyErrors: false,
  }
  // The library does not take a lone CR for the end of a line, though YAML does.
  const documents = parseAllDocuments(text.replace(/\r(?!\n)/g, '\n'), options)
  const isSound = documents.every(({ errors }) => errors.length === 0)
  return isSound ? documents.map(({ contents }) => contents) : undefined
}

/** Blanks what people put in YAML and parsers refuse. Every other character keeps its position. */
function mend(text: string): string {
  return text.replace(/^(```.*|\{\{.*\}\}$|[ \t]+)|(?<=:)\u00a0/gm, (it) => ' '.repeat(it.length))
}

/** Undefined where nothing is written, as after `token:`. */
function writtenValue(
  text: string,
  { type, range: [from, to] }: Scalar.Parsed,
): Pick<YamlValue, 'source' | 'style' | 'start'> | undefined {
  if (from === to) return undefined
  const style = type === 'PLAIN' ? 'plain' : type?.startsWith('QUOTE') ? 'quoted' : 'block'
  const whole = text.slice(from, to)
  // A block's first line has only its `|` or `>`, and perhaps a comment.
  const opening = { plain: 0, quoted: 1, block: /^.*/.exec(whole)![0].length }[style]
  const inner = whole.slice(opening, style === 'quoted' ? -1 : undefined)
  const start = from + opening + inner.length - inner.trimStart().length
  return { source: inner.trim(), style, start }
}
