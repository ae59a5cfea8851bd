import { tryParse } from '../base/json.ts'

/** A request's body, in the forms that conditions compare. */
export interface ParsedBody {
  /** Undefined for a multipart form. */
  readonly text: string | undefined
  /** The JSON value or the form's fields, or else the text. Undefined for an empty body. */
  readonly value: unknown
  /** Whether its values are all text, so that the number 2 is to match `'2'`. */
  readonly isForm: boolean
}

/** Uses the body up. A body that does not fit its `Content-Type` counts as having no value. */
export async function parseBody(message: Request | Response): Promise<ParsedBody> {
  const contentType = message.headers.get('content-type')
  if (!isMultipart(contentType)) return parseText(await message.text(), contentType)
  const value = await message.formData().then(fieldsOf, () => undefined)
  return { text: undefined, value, isForm: true }
}

/** Decoded data, as if it had been sent as JSON. */
export function asBody(value: unknown): ParsedBody {
  return { text: JSON.stringify(value), value, isForm: false }
}

export function isMultipart(contentType: string | null): boolean {
  return /^multipart\/form-data/i.test(contentType ?? '')
}

export function parseText(text: string, contentType: string | null): ParsedBody {
  if (/x-www-form-urlencoded/i.test(contentType ?? '')) {
    return { text, value: fieldsOf(new URLSearchParams(text)), isForm: true }
  }
  // JSON is tried for every content type, because `fetch` labels a string with no type as "text/plain".
  const json = tryParse(text)
  return { text, value: json === undefined ? text || undefined : json, isForm: false }
}

/** A repeated name gives an array. */
export function fieldsOf(form: FormData | URLSearchParams): Record<string, unknown> {
  const fields = new Map<string, unknown[]>()
  form.forEach((value, name) => fields.get(name)?.push(value) ?? fields.set(name, [value]))
  return Object.fromEntries([...fields].map(([name, all]) => [name, all.length > 1 ? all : all[0]]))
}
