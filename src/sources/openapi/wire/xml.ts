import { isObject } from '../json.ts'
import { anyItemSchema, anyPropertySchema, first, possiblePartsOf } from '../schema/parts.ts'
import type { Schema, XmlHints } from '../schema/schema.ts'

/** Writes a value as its schema's `xml` keywords say. */
export function toXml(value: unknown, schema: Schema = { pointer: '' }): string {
  const name = first(possiblePartsOf(schema), 'name') ?? (Array.isArray(value) ? 'items' : 'root')
  return `<?xml version="1.0" encoding="UTF-8"?>\n${nodesFor(name, value, schema, true)}`
}

function nodesFor(usualName: string, value: unknown, schema: Schema, isRoot = false): string {
  const hints = hintsOf(schema)
  if (!isRoot && (hints.nodeType === 'text' || hints.nodeType === 'cdata')) return escape(value)
  const tag = qualifiedName(hints, usualName)
  let attributes = namespaceOf(hints)
  let content = ''

  if (Array.isArray(value)) {
    const isWrapped = isRoot || hints.nodeType === 'element'
    const itemName = isWrapped ? (hints.name ?? usualName) : usualName
    for (const [index, item] of value.entries()) {
      const itemSchema = anyItemSchema(schema, index)
      const ownName = isRoot ? (first(possiblePartsOf(itemSchema), 'name') ?? 'item') : itemName
      content += nodesFor(ownName, item, itemSchema)
    }
    if (!isWrapped) return content
  } else if (isObject(value)) {
    const declared = new Set([attributes])
    for (const [name, member] of Object.entries(value)) {
      const memberSchema = anyPropertySchema(schema, name)
      const memberHints = hintsOf(memberSchema)
      if (memberHints.nodeType !== 'attribute') content += nodesFor(name, member, memberSchema)
      else if (member !== null) {
        // An attribute is in no default namespace, and a prefix may be declared only once.
        const namespace = memberHints.prefix ? namespaceOf(memberHints) : ''
        if (!declared.has(namespace)) attributes += namespace
        declared.add(namespace)
        attributes += ` ${qualifiedName(memberHints, name)}="${escape(member)}"`
      }
    }
  } else content = escape(value)

  if (hints.nodeType === 'none' && !isRoot) return content
  return `<${tag}${attributes}>${content}</${tag}>`
}

function hintsOf(schema: Schema): XmlHints {
  return first(possiblePartsOf(schema), 'xml') ?? {}
}

function qualifiedName({ name, prefix }: XmlHints, usualName: string): string {
  return (prefix ? `${toName(prefix)}:` : '') + toName(name ?? usualName)
}

function namespaceOf({ namespace, prefix }: XmlHints): string {
  return namespace ? ` xmlns${prefix ? `:${toName(prefix)}` : ''}="${escape(namespace)}"` : ''
}

function toName(text: string): string {
  return text.replace(/[^\p{L}\d_.-]/gu, '_').replace(/^(?![\p{L}_])/u, '_')
}

function escape(value: unknown): string {
  return (
    String(value ?? '')
      // XML has no way to write these.
      .replace(/(?![\t\n\r])\p{Cc}/gu, '')
      .replace(/[&<>"]/g, (character) => `&#${character.charCodeAt(0)};`)
  )
}
