import { labelFinder } from './labels.ts'

/** Gives what is to stand in the place of a value with these names. */
type Replace = (value: string, name: string, labels: readonly string[]) => string

// Each has bounded parts, which keeps a long text linear.
const TAG = /(<[\w:-]{1,64})(\s[^<>]{1,4000}>)((?:[^<]+(?=<\/))?)/g
const ATTRIBUTE = /(\s(?:[\w-]{1,64}:)?([\w-]{1,64})=["'])((?<=")[^"]*|[^']*)/g
const LEAF = /(<(?:[\w-]{1,64}:)?([\w-]{1,64})(?:\s[^<>]{0,400})?>)([^<]*)(?=<\/)/g
const LEAVES =
  /(?:<(?:[\w-]{1,64}:)?([\w-]{1,64})(?:\s[^<>]{0,400})?>\s*)?((?:<[\w:-]{1,64}(?:\s[^<>]{0,400})?>[^<]*<\/[\w:-]{1,64}>\s*){1,999})/g

/**
 * Calls `replace` for the values in XML that are named by what is around them, as in
 * `<add key="a" value="b"/>`, `<Name>a</Name><Value>b</Value>` and `<tokens><item>b</item></tokens>`.
 * It takes no parser, since fragments and HTML have to be read too.
 */
export function replaceMarkupValues(text: string, replace: Replace): string {
  return text
    .replace(TAG, (_, start: string, attributes: string, content: string) => {
      const members = membersIn(attributes, ATTRIBUTE)
      // In HTML, `type` and `id` say how a field looks, and the text of a link is no value.
      const names = { ...members, type: undefined, id: undefined, title: undefined }
      const labelsAt = labelFinder(names)
      const isProperty = /^<(\w+:)?(property|param(eter)?|entry|setting|field|variable)$/i.test(
        start,
      )
      return (
        start +
        attributes.replace(ATTRIBUTE, (_, before: string, name: string, value: string) =>
          before.concat(replace(value, name, labelsAt([name]))),
        ) +
        (isProperty ? replace(content, 'value', labelsAt(['value'])) : content)
      )
    })
    .replace(LEAVES, (whole, parent: string | undefined, leaves: string) => {
      const labelsAt = labelFinder(membersIn(leaves, LEAF))
      const safe = leaves.replace(LEAF, (_, before: string, name: string, value: string) => {
        const isItem = parent && /^(item|member|string|value|entry)$/i.test(name)
        return before + replace(value, name, [...labelsAt([name]), ...(isItem ? [parent] : [])])
      })
      return whole.slice(0, -leaves.length) + safe
    })
}

function membersIn(text: string, pattern: RegExp): Record<string, string | undefined> {
  return Object.fromEntries([...text.matchAll(pattern)].map(([, , name, value]) => [name, value]))
}
