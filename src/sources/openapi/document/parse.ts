import type { TextDocument } from '../../../documents/document-error.ts'
import { parseJson } from '../../../documents/json.ts'
import { parseYaml } from '../../../documents/yaml.ts'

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
