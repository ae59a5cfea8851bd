import { EVENT_ID, getScalarValue, parseEvents, SCALAR_STYLE, type ScalarEvent } from 'js-yaml'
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

interface Level {
  readonly path: FieldPath
  readonly members: Record<string | number, unknown>
  /** In a mapping, the key whose value comes next. */
  key?: string | undefined
}

/**
 * The documents of a YAML text with every scalar as a string, and where each value is written.
 * A value with an anchor is listed again for each alias of it. Gives undefined if it is not YAML.
 */
export function readYaml(text: string): { documents: unknown[]; values: YamlValue[] } | undefined {
  const events = eventsOf(text) ?? eventsOf(mend(text))
  if (!events) return undefined
  const documents: unknown[] = []
  const values: YamlValue[] = []
  const anchors = new Map<string, ScalarEvent>()
  const levels: Level[] = []

  /** Puts a node in the next place, and gives its path. A key has none. */
  function place(node: unknown): FieldPath | undefined {
    const level = levels.at(-1)
    if (!level) return (documents.push(node), [])
    const { members, key, path } = level
    if (Array.isArray(members)) return [...path, members.push(node) - 1]
    level.key = key === undefined ? (typeof node === 'string' ? node : '') : undefined
    if (key === undefined) return undefined
    members[key] = node
    return [...path, key]
  }

  function placeScalar(scalar: ScalarEvent | undefined): void {
    const path = place(scalar ? getScalarValue(text, scalar) : '')
    if (!path || !scalar || scalar.valueStart === -1) return
    const written = text.slice(scalar.valueStart, scalar.valueEnd)
    const start = scalar.valueEnd - written.trimStart().length
    const document = documents.length - 1
    values.push({ path, source: written.trim(), style: styleOf(scalar), start, document })
  }

  for (const event of events) {
    if (event.type === EVENT_ID.POP) levels.pop()
    else if (event.type === EVENT_ID.ALIAS) {
      placeScalar(anchors.get(text.slice(event.anchorStart, event.anchorEnd)))
    } else if (event.type === EVENT_ID.SCALAR) {
      if (event.anchorStart !== -1)
        anchors.set(text.slice(event.anchorStart, event.anchorEnd), event)
      placeScalar(event)
    } else if (event.type !== EVENT_ID.DOCUMENT) {
      const members = event.type === EVENT_ID.SEQUENCE ? [] : Object.create(null)
      levels.push({ path: place(members) ?? [], members })
    }
  }
  return { documents, values }
}

function eventsOf(text: string): ReturnType<typeof parseEvents> | undefined {
  try {
    return parseEvents(text, {})
  } catch {
    return undefined
  }
}

/** Blanks what people put in YAML and parsers refuse. Every other character keeps its position. */
function mend(text: string): string {
  return text.replace(/^(```.*|\{\{.*\}\}$|[ \t]+)|(?<=:)\u00a0/gm, (it) => ' '.repeat(it.length))
}

function styleOf({ style }: ScalarEvent): YamlValue['style'] {
  if (style === SCALAR_STYLE.PLAIN) return 'plain'
  const isQuoted = style === SCALAR_STYLE.SINGLE_QUOTED || style === SCALAR_STYLE.DOUBLE_QUOTED
  return isQuoted ? 'quoted' : 'block'
}
