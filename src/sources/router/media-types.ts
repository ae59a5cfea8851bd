import { describeValue } from '../../core/base/errors.ts'
import { invalidOption } from '../../core/base/option-check.ts'

const BY_EXTENSION: Record<string, string> = {
  bin: 'application/octet-stream',
  css: 'text/css',
  csv: 'text/csv',
  gif: 'image/gif',
  html: 'text/html',
  jpeg: 'image/jpeg',
  jpg: 'image/jpeg',
  js: 'text/javascript',
  json: 'application/json',
  md: 'text/markdown',
  pdf: 'application/pdf',
  png: 'image/png',
  svg: 'image/svg+xml',
  text: 'text/plain',
  txt: 'text/plain',
  wasm: 'application/wasm',
  webp: 'image/webp',
  xml: 'application/xml',
  zip: 'application/zip',
}

/** The `Content-Type` for a media type or a file extension. Text is always sent as UTF-8. */
export function contentTypeOf(type: string): string {
  const name = String(type).replace(/^\./, '').toLowerCase()
  const extensions = Object.keys(BY_EXTENSION)
  const full = extensions.includes(name) ? BY_EXTENSION[name]! : type
  if (typeof full !== 'string' || !full.includes('/')) {
    throw invalidOption(
      `res.type() does not know ${describeValue(type)}. Give a whole type, such as "text/calendar", or one of: ${extensions.join(', ')}.`,
    )
  }
  return /^text\/[^;]*$/.test(full) ? `${full}; charset=utf-8` : full
}
