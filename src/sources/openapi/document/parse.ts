import { CORE_SCHEMA, loadAll, mergeTag, YAMLException } from 'js-yaml'
import { invalidDocument, type TextDocument } from '../../../documents/document-error.ts'
import { MAX_NESTING, parseJson } from '../../../documents/json.ts'
import { LIMITS } from '../limits.ts'

interface Extent {
  readonly size: number
  readonly depth: number
}

/** Reads JSON or YAML. In YAML a date stays the text that it was written as. */
export function parseDocument(document: TextDocument): unknown {
  // JSON has no comments, but saying so helps more than what YAML would make of one.
  if (!/^\s*([{[]|\/[/*])/.test(document.text)) return parseYaml(document)
  try {
    return parseJson(document)
  } catch (error) {
    // YAML may open with a bracket too. Broken JSON must not be misread as YAML, though.
    if (/^\s*(\{\s*[a-z$']|\[\s*[a-z'])/i.test(document.text)) return parseYaml(document)
    throw error
  }
}

function parseYaml({ name, text }: TextDocument): unknown {
  if (/^\s*<(!doctype|html|\?xml)/i.test(text)) {
    throw invalidDocument(name, 'This is HTML or XML. Give the JSON or YAML document itself.')
  }
  let parsed: unknown[]
  try {
    parsed = loadAll(text, {
      schema: CORE_SCHEMA.withTags(mergeTag),
      maxDepth: MAX_NESTING,
      maxTotalMergeKeys: LIMITS.aliasedValues,
    }).filter((part) => part !== null)
  } catch (error) {
    if (!(error instanceof YAMLException)) throw error
    const { mark, reason } = error
    const place = mark ? `${name}:${mark.line + 1}:${mark.column + 1}` : name
    throw invalidDocument(place, `This is not valid YAML: ${pastingSlipIn(text) ?? reason}.`)
  }
  if (parsed.length === 0) throw invalidDocument(name, 'It is empty.')
  if (parsed.length > 1) {
    throw invalidDocument(name, `It holds ${parsed.length} YAML documents. Keep one in each file.`)
  }
  checkAliases(name, parsed[0])
  return parsed[0]
}

/** What comes of copying from a web page, and a parser reports as something else. */
function pastingSlipIn(text: string): string | undefined {
  if (/^\s*```/.test(text)) return 'it is in a Markdown fence. Remove that'
  const at = text.search(/^ *([\w'"/$-]+:)?\u00a0/m)
  if (at === -1) return undefined
  return `line ${text.slice(0, at).split('\n').length} has a no-break space. Replace it with a space`
}

/** An alias is parsed as a second reference to one object, so this measures without expanding. */
function checkAliases(name: string, root: unknown): void {
  const known = new Map<object, Extent>()
  let aliased = 0
  const measure = (value: unknown): Extent => {
    if (typeof value !== 'object' || value === null) return { size: 1, depth: 0 }
    const earlier = known.get(value)
    if (earlier && (aliased += earlier.size) > LIMITS.aliasedValues) {
      throw refusal(`Its aliases expand to over the limit of ${LIMITS.aliasedValues} values.`)
    }
    if (earlier) return earlier
    // What an alias within its own anchor finds.
    known.set(value, { size: Infinity, depth: Infinity })
    const extent = { size: 1, depth: 1 }
    for (const { size, depth } of Object.values(value).map(measure)) {
      extent.size += size
      extent.depth = Math.max(extent.depth, depth + 1)
    }
    if (extent.depth > MAX_NESTING) {
      throw refusal(`Its aliases take the nesting over the limit of ${MAX_NESTING} levels.`)
    }
    known.set(value, extent)
    return extent
  }
  const refusal = (problem: string): Error =>
    invalidDocument(name, `${problem} Use $ref in their place.`)
  measure(root)
}
