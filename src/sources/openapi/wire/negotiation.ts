import { essenceOf } from '../../../core/http/media-type.ts'
import type { Content } from '../operation.ts'
import { concreteType, covers, kindOf } from './media-types.ts'

/** Which response a request asks for. */
export interface Preference {
  readonly status?: number | undefined
  readonly example?: string | undefined
}

export interface Representation {
  readonly content: Content
  /** What goes in `Content-Type`. */
  readonly mediaType: string
}

/** The query fields that do what `Prefer` does, for where no header can be set, as in a link. */
export const PREFERENCE_FIELDS: Readonly<Record<'code' | 'example', string>> = {
  code: '__code',
  example: '__example',
}

export function preferenceOf(header: string | null, query: URLSearchParams): Preference {
  const values = new Map<string, string>()
  const pairs = (header ?? '').matchAll(/([\w-]+)\s*=\s*(?:"((?:\\.|[^"\\])*)"|([^,;]*))/g)
  for (const [, name, quoted, bare] of pairs) {
    // RFC 7240 has the first of a name count.
    if (values.has(name!.toLowerCase())) continue
    values.set(name!.toLowerCase(), quoted?.replace(/\\(.)/g, '$1') ?? bare!.trim())
  }
  for (const [name, field] of Object.entries(PREFERENCE_FIELDS)) {
    if (query.has(field)) values.set(name, query.get(field)!)
  }
  const code = values.get('code')
  return { status: code === undefined ? undefined : Number(code), example: values.get('example') }
}

/** The representation that `Accept` rates highest. Among equals JSON wins, and then the first. */
export function negotiate(
  contents: readonly Content[],
  accept: string | null,
): Representation | undefined {
  const ranges = (accept?.trim() || '*/*').split(',').map((range) => ({
    range: essenceOf(range),
    quality: Number(/;\s*q=([\d.]+)/i.exec(range)?.[1] ?? 1),
  }))
  const rated = contents.map((content) => {
    const usual = concreteType(content)
    const asked = ranges.find(
      ({ range }) => !range.includes('*') && covers(content.mediaType, range),
    )
    const isOpen = content.mediaType.includes('*') && !ranges.some((it) => covers(it.range, usual))
    const mediaType = isOpen && asked ? asked.range : usual
    const isJson = kindOf(mediaType) === 'json'

    // The narrowest range that takes it in is the one that counts.
    const [rule] = ranges
      .filter(({ range }) => covers(range, mediaType))
      .sort((a, b) => wildcardsIn(a.range) - wildcardsIn(b.range))
    // Clients ask for `application/json` where a document has `application/hal+json`, and the reverse.
    const isNear = isJson && ranges.some((it) => it.quality > 0 && kindOf(it.range) === 'json')
    const quality = rule?.quality ?? (isNear ? 0.0001 : 0)
    return { content, mediaType, quality, wildcards: wildcardsIn(rule?.range ?? ''), isJson }
  })
  return rated
    .filter(({ quality }) => quality > 0)
    .sort((a, b) => b.quality - a.quality || a.wildcards - b.wildcards || +b.isJson - +a.isJson)[0]
}

function wildcardsIn(range: string): number {
  return range.split('*').length - 1
}
