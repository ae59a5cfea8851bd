import { essenceOf } from '../../../core/http/media-type.ts'

// One grey pixel each.
const PNG =
  'iVBORw0KGgoAAAANSUhEUgAAAAEAAAABCAAAAAA6fptVAAAACklEQVR4nGM4AwAAzgDN1GaQsAAAAABJRU5ErkJggg=='
const GIF = 'R0lGODlhAQABAIAAAMzMzAAAACwAAAAAAQABAAACAkQBADs='
const JPEG =
  '/9j/2wBDAAEBAQEBAQEBAQEBAQEBAQEBAQEBAQEBAQEBAQEBAQEBAQEBAQEBAQEBAQEBAQEBAQEBAQEBAQEBAQEBAQEBAQH/wAALCAABAAEBAREA/8QAFAABAAAAAAAAAAAAAAAAAAAAAP/EABQQAQAAAAAAAAAAAAAAAAAAAAD/2gAIAQEAAD8AP//Z'
const SVG =
  '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 1 1"><path d="M0 0h1v1H0z" fill="#ccc"/></svg>'
const EMPTY_ZIP = 'PK\x05\x06'

/** The smallest file that opens as this type, for the types that apps show or unpack. */
export function placeholderFile(mediaType: string): Uint8Array<ArrayBuffer> | undefined {
  const binary = binaryStringFor(essenceOf(mediaType))
  return binary === undefined ? undefined : Uint8Array.from(binary, (it) => it.charCodeAt(0))
}

function binaryStringFor(essence: string): string | undefined {
  if (essence === 'image/gif') return atob(GIF)
  if (/^image\/jpe?g$/.test(essence)) return atob(JPEG)
  if (essence === 'image/svg+xml') return SVG
  // Browsers go by an image's content, so this shows whatever it is called.
  if (essence.startsWith('image/')) return atob(PNG)
  if (essence === 'application/zip') return EMPTY_ZIP.padEnd(22, '\0')
  return essence === 'application/pdf' ? blankPdf() : undefined
}

function blankPdf(): string {
  const objects = [
    '/Type /Catalog /Pages 2 0 R',
    '/Type /Pages /Kids [3 0 R] /Count 1',
    '/Type /Page /Parent 2 0 R /MediaBox [0 0 595 842] /Resources << >>',
  ]
  let body = '%PDF-1.4\n'
  let table = 'xref\n0 4\n0000000000 65535 f \n'
  for (const [index, dictionary] of objects.entries()) {
    table += `${String(body.length).padStart(10, '0')} 00000 n \n`
    body += `${index + 1} 0 obj\n<< ${dictionary} >>\nendobj\n`
  }
  return `${body}${table}trailer\n<< /Size 4 /Root 1 0 R >>\nstartxref\n${body.length}\n%%EOF\n`
}
