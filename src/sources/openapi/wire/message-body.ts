import { tryParse } from '../../../core/base/json.ts'
import { web } from '../../../core/base/platform.ts'
import { isWithin } from '../json.ts'
import { LIMITS } from '../limits.ts'
import { kindOf } from './media-types.ts'

export type Fields = ReadonlyArray<readonly [name: string, text: string]>

/** A body, as far as it can be held to a schema. */
export type MessageBody =
  | { readonly kind: 'none' | 'opaque' }
  | { readonly kind: 'json'; readonly value: unknown }
  | { readonly kind: 'text'; readonly text: string }
  | { readonly kind: 'form'; readonly fields: Fields; readonly fileFields?: readonly string[] }
  | { readonly kind: 'malformed'; readonly problem: string }

/** Uses the body up. */
export async function readBody(message: Request | Response): Promise<MessageBody> {
  const mediaType = message.headers.get('content-type') ?? ''
  const bytes = await message.arrayBuffer()
  if (bytes.byteLength === 0) return { kind: 'none' }
  if ((message.headers.get('content-encoding') ?? 'identity') !== 'identity') {
    return { kind: 'opaque' }
  }
  const text = (): string => new web.TextDecoder().decode(bytes)
  const kind = kindOf(mediaType)
  if (kind === 'json') return readJson(text())
  if (kind === 'form') return { kind, fields: [...new URLSearchParams(text())] }
  if (kind === 'multipart') return readMultipart(bytes, mediaType)
  return /^text\/plain/i.test(mediaType) ? { kind: 'text', text: text() } : { kind: 'opaque' }
}

function readJson(text: string): MessageBody {
  const value = tryParse(text)
  if (value === undefined) return { kind: 'malformed', problem: 'is not valid JSON' }
  if (isWithin(value, LIMITS.body)) return { kind: 'json', value }
  const { values, depth } = LIMITS.body
  return { kind: 'malformed', problem: `is over the limit of ${values} values or ${depth} levels` }
}

async function readMultipart(bytes: ArrayBuffer, mediaType: string): Promise<MessageBody> {
  const message = new web.Response(bytes, { headers: { 'content-type': mediaType } })
  const form = await message.formData().catch(() => undefined)
  if (!form) return { kind: 'malformed', problem: 'is not a valid multipart form' }
  const fields = [...form].map(async ([name, part]) => {
    if (typeof part === 'string') return [name, part] as const
    // A file counts as its name, unless it is JSON that was sent as a file to give it a type.
    return [name, kindOf(part.type) === 'json' ? await part.text() : part.name] as const
  })
  const fileFields = [...form].flatMap(([name, part]) => (typeof part === 'string' ? [] : name))
  return { kind: 'form', fields: await Promise.all(fields), fileFields }
}
