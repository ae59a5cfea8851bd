import { essenceOf } from '../../../core/http/media-type.ts'
import { web } from '../../../core/base/platform.ts'
import { tagOf } from '../../../core/http/body.ts'
import { asObject, isObject, own } from '../json.ts'
import { kindOf } from './media-types.ts'
import type { Representation } from './negotiation.ts'
import { toXml } from './xml.ts'

/** Whether a value is a body already, and not data to be written as one. */
export function isRawBody(value: unknown): value is BodyInit {
  const isBytes = ArrayBuffer.isView(value)
  return isBytes || /^(ArrayBuffer|Blob|File|FormData|ReadableStream)$/.test(tagOf(value))
}

export function serialise(value: unknown, { content, mediaType }: Representation): BodyInit {
  if (isRawBody(value)) return value
  const kind = kindOf(mediaType)
  if (kind === 'json') return JSON.stringify(value)
  // Text is taken to be written already, unless it is the content of an XML element.
  if (typeof value === 'string' && (kind !== 'xml' || /^\s*</.test(value))) return value
  const items = [value].flat()
  switch (kind) {
    case 'xml':
      return toXml(value, content.schema)
    case 'events':
      return items.map((item) => toEvent(content.itemSchema ? item : asEvent(item))).join('')
    case 'lines': {
      const separator = essenceOf(mediaType).endsWith('json-seq') ? '\x1e' : ''
      return items.map((item) => `${separator}${JSON.stringify(item)}\n`).join('')
    }
    case 'csv':
      return toCsv(items)
    case 'form':
      return new URLSearchParams(toFields(value)).toString()
    case 'multipart': {
      const form = new web.FormData()
      for (const [name, text] of toFields(value)) form.append(name, text)
      return form
    }
    default:
      // JSON is YAML too.
      return JSON.stringify(value)
  }
}

export function toText(value: unknown): string {
  return typeof value === 'string' ? value : JSON.stringify(value)
}

function toFields(value: unknown): Array<[string, string]> {
  return Object.entries(asObject(value)).flatMap(([name, member]) =>
    [member].flat().map((item): [string, string] => [name, toText(item)]),
  )
}

/** Before OpenAPI 3.2, a schema may describe either an event or its data. */
function asEvent(item: unknown): unknown {
  const isField = (name: string): boolean => /^(event|data|id|retry)$/.test(name)
  return isObject(item) && 'data' in item && Object.keys(item).every(isField)
    ? item
    : { data: item }
}

function toEvent(event: unknown): string {
  const fields = isObject(event) ? event : { data: event }
  const lines = ['event', 'id', 'retry']
    .filter((name) => fields[name] !== undefined)
    .map((name) => `${name}: ${toText(fields[name]).replace(/[\r\n]+/g, ' ')}`)
  const dataLines = toText(fields.data ?? '').split(/\r\n?|\n/)
  return `${[...lines, ...dataLines.map((line) => `data: ${line}`)].join('\n')}\n\n`
}

function toCsv(rows: readonly unknown[]): string {
  const columns = [...new Set(rows.flatMap((row) => Object.keys(asObject(row))))]
  const cellsOf = (row: unknown): unknown[] =>
    isObject(row) ? columns.map((column) => own(row, column)) : [row].flat()
  const quote = (cell: unknown): string => {
    const text = toText(cell ?? '')
    return /[",\r\n]/.test(text) ? `"${text.replace(/"/g, '""')}"` : text
  }
  const table = [...(columns.length > 0 ? [columns] : []), ...rows.map(cellsOf)]
  return table.map((cells) => `${cells.map(quote).join(',')}\r\n`).join('')
}
