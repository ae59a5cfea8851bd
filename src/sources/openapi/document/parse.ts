import { CORE_SCHEMA, loadAll, mergeTag, YAMLException } from 'js-yaml'
import { invalidDocument, type TextDocument } from '../../../documents/document-error.ts'
import { MAX_NESTING, parseJson } from '../../../documents/json.ts'
import { LIMITS } from '../limits.ts'

/** Reads JSON or YAML. In YAML a date stays the text that it was written as. */
export function parseDocument(document: TextDocument): unknown {
  if (!/^\s*[{[]/.test(document.text)) return parseYaml(document)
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
    throw invalidDocument(place, `This is not valid YAML: ${reason}.`)
  }
  if (parsed.length === 0) throw invalidDocument(name, 'It is empty.')
  if (parsed.length > 1) {
    throw invalidDocument(name, `It holds ${parsed.length} YAML documents. Keep one in each file.`)
  }
  checkAliases(name, parsed[0])
  return parsed[0]
}

/** An alias is parsed as a second reference to one object, so this counts without expanding. */
function checkAliases(name: string, root: unknown): void {
  const sizes = new Map<object, number>()
  let aliased = 0
  const sizeOf = (value: unknown): number => {
    if (typeof value !== 'object' || value === null) return 1
    let size = sizes.get(value)
    if (size === undefined) {
      // It stays so for an alias within its own anchor.
      sizes.set(value, Infinity)
      size = Object.values(value).reduce<number>((sum, child) => sum + sizeOf(child), 1)
      sizes.set(value, size)
    } else if ((aliased += size) > LIMITS.aliasedValues) {
      throw invalidDocument(
        name,
        `Its aliases expand to over the limit of ${LIMITS.aliasedValues} values. Use $ref in their place.`,
      )
    }
    return size
  }
  sizeOf(root)
}
