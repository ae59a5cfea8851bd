import { essenceOf } from '../../../core/http/media-type.ts'
import type { Content } from '../operation.ts'
import { first, partsOf } from '../schema/parts.ts'

export type MediaKind =
  | 'json'
  | 'xml'
  | 'form'
  | 'multipart'
  | 'events'
  | 'lines'
  | 'csv'
  | 'text'
  | 'binary'

export function kindOf(mediaType: string): MediaKind {
  const essence = essenceOf(mediaType)
  if (/\/(x-)?(ndjson|jsonl|jsonlines)$|json-seq$/.test(essence)) return 'lines'
  if (/(^|[/+.-])json$/.test(essence)) return 'json'
  if (/[/+]xml$/.test(essence) && !essence.startsWith('image/')) return 'xml'
  if (essence === 'application/x-www-form-urlencoded') return 'form'
  if (essence === 'multipart/form-data') return 'multipart'
  if (essence === 'text/event-stream') return 'events'
  if (essence === 'text/csv') return 'csv'
  return /^text\/|yaml$|javascript$/.test(essence) ? 'text' : 'binary'
}

/** Whether a range such as `image/*` takes in a type. */
export function covers(range: string, mediaType: string): boolean {
  const [wide, narrow] = [essenceOf(range), essenceOf(mediaType)]
  const [start = '', end] = wide.replace(/^\*\/\*$/, '*').split('*')
  return end === undefined ? wide === narrow : narrow.startsWith(start) && narrow.endsWith(end)
}

/** The description of a body of this type: the exact one, or else the narrowest range. */
export function contentFor(contents: readonly Content[], mediaType: string): Content | undefined {
  const covering = contents.filter((content) => covers(content.mediaType, mediaType))
  const spaceless = (text: string): string => text.replace(/\s/g, '').toLowerCase()
  return (
    covering.find((content) => spaceless(content.mediaType) === spaceless(mediaType)) ??
    covering.find((content) => !content.mediaType.includes('*')) ??
    covering.find((content) => !content.mediaType.startsWith('*')) ??
    covering[0]
  )
}

/** A type to send, where the document gives a range. */
export function concreteType({ mediaType, schema }: Content): string {
  if (!mediaType.includes('*')) return mediaType.replace(/[^ -~]/g, '')
  if (mediaType.startsWith('image/')) return 'image/png'
  if (mediaType.startsWith('text/')) return 'text/plain'
  if (mediaType.endsWith('xml')) return 'application/xml'
  const isBinary = schema && first(partsOf(schema), 'format') === 'binary'
  const mayBeJson = /^(\*|application)/.test(mediaType) && !isBinary
  return mayBeJson ? 'application/json' : 'application/octet-stream'
}
