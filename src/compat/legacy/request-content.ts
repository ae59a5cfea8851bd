import { tryParse } from '../../core/base/json.ts'
import { nodeGlobals, web } from '../../core/base/platform.ts'
import type { DefaultRequestMultipartBody } from '../../core/http/body-types.ts'

/** A request's body, read ahead of time, since msw 1 gives it out synchronously. */
export interface RequestContent {
  text(): string
  arrayBuffer(): Promise<ArrayBuffer>
  /** Where the body is a well-formed multipart form. */
  readonly form?: FormData | undefined
}

/** React Native's form cannot always be iterated. */
type NativeForm = FormData & { _parts?: Array<[string, string | File]> }

export function contentOf(bytes: ArrayBuffer = new ArrayBuffer(0)): RequestContent {
  let text = bytes.byteLength === 0 ? '' : undefined
  return {
    text: () => (text ??= decode(bytes)),
    arrayBuffer: async () => bytes.slice(0),
  }
}

function decode(bytes: ArrayBuffer): string {
  // jsdom has no decoder of its own.
  const realm = typeof TextDecoder === 'function' ? globalThis : nodeGlobals()!
  return new realm.TextDecoder().decode(bytes)
}

export function hasContent({ method, body }: Request): boolean {
  return body !== null && method !== 'GET' && method !== 'HEAD'
}

/** Reads a clone, and leaves the request's own body for the next handler. */
export async function readContent(request: Request): Promise<RequestContent> {
  const copy = request.clone()
  if (request.body !== undefined) {
    return withForm(contentOf(await copy.arrayBuffer()), request.headers)
  }
  // A polyfill, as in React Native: it keeps the body as it was given, and has no decoder.
  const form = (copy as { _bodyFormData?: FormData })._bodyFormData
  const text = form ? '' : await copy.clone().text()
  return { text: () => text, arrayBuffer: () => copy.clone().arrayBuffer(), form }
}

export async function withForm(content: RequestContent, headers: Headers): Promise<RequestContent> {
  const type = headers.get('content-type') ?? ''
  if (!/^multipart\/form-data/i.test(type)) return content
  const parser = new web.Response(await content.arrayBuffer(), {
    headers: { 'content-type': type },
  })
  return { ...content, form: await parser.formData().catch(() => undefined) }
}

/** What `req.body` gives: a form's fields, parsed JSON, or else the text. */
export function parseContent(content: RequestContent, contentType: string | null): unknown {
  if (content.form) return fieldsOf(content.form)
  const text = content.text()
  if (!/json/i.test(contentType ?? '')) return text
  const value = tryParse(text)
  return value === undefined ? text : value
}

function fieldsOf(form: NativeForm): DefaultRequestMultipartBody {
  const fields = new Map<string, DefaultRequestMultipartBody[string]>()
  for (const [name, value] of form._parts ?? form) {
    const earlier = fields.get(name)
    fields.set(name, earlier === undefined ? value : [earlier, value].flat())
  }
  return Object.fromEntries(fields)
}
