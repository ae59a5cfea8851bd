import {
  isAlias,
  isMap,
  isScalar,
  isSeq,
  parseAllDocuments,
  type ParsedNode,
  type YAMLMap,
} from 'yaml'
import { invalidDocument, placeIn, type TextDocument } from './document-error.ts'
import { MAX_NESTING } from './json.ts'

/** What the aliases of one file may add to it when they are written out. */
const MAX_ALIASED_VALUES = 5_000_000

/** A value, with how large and how deep it would be if its aliases were written out. */
interface Measured {
  readonly value: unknown
  readonly size: number
  readonly depth: number
}

/** One YAML document. A date stays the text that it was written as. */
export function parseYaml(document: TextDocument): unknown {
  const { name, text } = document
  if (/^\s*<(!doctype|html|\?xml)/i.test(text)) {
    throw invalidDocument(name, 'This is HTML or XML. Give the JSON or YAML document itself.')
  }
  // The library finds a repeated key by comparing all pairs, which is slow for thousands of paths.
  const options = {
    schema: 'core',
    resolveKnownTags: false,
    uniqueKeys: false,
    prettyErrors: false,
  }
  const values = parseAllDocuments(text, options).flatMap(({ errors: [error], contents }) => {
    if (error?.code === 'RESOURCE_EXHAUSTION') throw tooDeep(placeIn(document, error.pos[0]))
    if (error) throw invalidYaml(document, error.pos[0], error.message)
    const { value } = new Reader(document).read(contents, 0)
    return value === null ? [] : [value]
  })
  if (values.length === 0) throw invalidDocument(name, 'It is empty.')
  if (values.length > 1) {
    throw invalidDocument(name, `It holds ${values.length} YAML documents. Keep one in each file.`)
  }
  return values[0]
}

/**
 * Turns nodes into data. The library's own `toJS()` limits how often an alias is used, which honest
 * documents exceed, and not how much it adds. Here an alias is a second reference to one object.
 */
class Reader {
  readonly #document: TextDocument
  readonly #anchors = new Map<string, Measured>()
  #aliased = 0

  constructor(document: TextDocument) {
    this.#document = document
  }

  read(node: ParsedNode | null, level: number): Measured {
    if (node === null) return { value: null, size: 1, depth: 0 }
    const [at] = node.range
    if (isAlias(node)) return this.#aliasOf(node.source, at, level)
    if (level > MAX_NESTING) throw tooDeep(placeIn(this.#document, at))
    // What such a tag means, as with `!include`, is up to some other tool.
    if (node.tag && !/^(tag:yaml\.org,2002:|!$)/.test(node.tag)) {
      throw invalidYaml(this.#document, at, `the tag ${node.tag} is unknown. Write the value out`)
    }
    // What an alias within its own anchor finds.
    if (node.anchor) this.#anchors.set(node.anchor, { value: null, size: Infinity, depth: 0 })
    const measured = isMap(node)
      ? this.#map(node, level)
      : isSeq(node)
        ? this.#list(node.items as ParsedNode[], level)
        : { value: node.value, size: 1, depth: 0 }
    if (node.anchor) this.#anchors.set(node.anchor, measured)
    return measured
  }

  #aliasOf(anchor: string, at: number, level: number): Measured {
    const target = this.#anchors.get(anchor)
    if (!target)
      throw invalidYaml(this.#document, at, `no anchor &${anchor} comes before this alias`)
    if ((this.#aliased += target.size) > MAX_ALIASED_VALUES) {
      throw invalidDocument(
        this.#document.name,
        `Its aliases expand to over the limit of ${MAX_ALIASED_VALUES} values. Use $ref in their place.`,
      )
    }
    if (level + target.depth > MAX_NESTING) throw tooDeep(placeIn(this.#document, at))
    return target
  }

  #list(nodes: readonly ParsedNode[], level: number): Measured {
    const items = nodes.map((node) => this.read(node, level + 1))
    return holding(
      items,
      items.map(({ value }) => value),
    )
  }

  #map({ items }: YAMLMap.Parsed, level: number): Measured {
    const members = new Map<string, unknown>()
    const written = new Set<string>()
    const parts = items.map(({ key, value: node }) => {
      const [name, part] = [this.read(key, level + 1).value, this.read(node, level + 1)]
      const refuse = (problem: string): Error => invalidYaml(this.#document, key.range[0], problem)
      if (isContainer(name)) throw refuse('a key must be text. Put it in quotes')
      if (name === '<<' && isScalar(key) && key.type === 'PLAIN') {
        for (const source of [part.value].flat()) {
          if (!isContainer(source)) throw refuse('"<<" takes a mapping, or a list of them')
          for (const [merged, value] of Object.entries(source)) {
            if (!members.has(merged)) members.set(merged, value)
          }
        }
      } else {
        if (written.has(String(name))) throw refuse(`the key "${name}" is a duplicate. Remove one`)
        written.add(String(name))
        members.set(String(name), part.value)
      }
      return part
    })
    return holding(parts, Object.fromEntries(members))
  }
}

function holding(parts: readonly Measured[], value: unknown): Measured {
  return {
    value,
    size: parts.reduce((sum, { size }) => sum + size, 1),
    depth: parts.reduce((deepest, { depth }) => Math.max(deepest, depth), 0) + 1,
  }
}

function isContainer(value: unknown): value is object {
  return typeof value === 'object' && value !== null
}

function tooDeep(place: string): Error {
  return invalidDocument(
    place,
    `The nesting is over the limit of ${MAX_NESTING} levels. Flatten it.`,
  )
}

function invalidYaml(document: TextDocument, offset: number, reason: string): Error {
  const problem = pastingSlipIn(document.text) ?? reason
  return invalidDocument(placeIn(document, offset), `This is not valid YAML: ${problem}.`)
}

/** What comes of copying from a web page, and a parser reports as something else. */
function pastingSlipIn(text: string): string | undefined {
  if (/^\s*```/.test(text)) return 'it is in a Markdown fence. Remove that'
  const at = text.search(/^ *([\w'"/$-]+:)?\u00a0/m)
  if (at === -1) return undefined
  return `line ${text.slice(0, at).split('\n').length} has a no-break space. Replace it with a space`
}
