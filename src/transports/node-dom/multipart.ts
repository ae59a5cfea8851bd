import { createRequestId } from '../../core/exchange/exchange.ts'
import { nodeBuffer, type Part } from './node-blob.ts'

const CRLF = '\r\n'

const withCrlf = (text: string): string => text.replace(/\r\n?|\n/g, CRLF)
const escapeName = (name: string): string => name.replace(/[\r\n"]/g, encodeURIComponent)
const unescapeName = (name: string): string => name.replace(/%(0D|0A|22)/g, decodeURIComponent)

/** A form as the HTML standard encodes it, and its content type. Files stay unread. */
export function encodeMultipart(form: FormData): [parts: Part[], type: string] {
  const boundary = `----formdata-${createRequestId()}${createRequestId()}`
  const parts: Part[] = []
  for (const [name, value] of form) {
    const head = `--${boundary}${CRLF}Content-Disposition: form-data; name="${escapeName(withCrlf(name))}"`
    if (typeof value === 'string') {
      parts.push(head + CRLF + CRLF + withCrlf(value) + CRLF)
    } else {
      const type = `Content-Type: ${value.type || 'application/octet-stream'}`
      const fileHead = `${head}; filename="${escapeName(value.name)}"${CRLF}${type}`
      parts.push(fileHead + CRLF + CRLF, value, CRLF)
    }
  }
  parts.push(`--${boundary}--${CRLF}`)
  return [parts, `multipart/form-data; boundary=${boundary}`]
}

/** Gives the global `FormData` and `File`, which are what a handler compares with. */
export function decodeMultipart(body: ArrayBuffer, boundary: string): FormData {
  const { Buffer } = nodeBuffer()
  // In Latin-1 a character is a byte, so binary content survives being split as text.
  const sections = (CRLF + Buffer.from(body).toString('latin1')).split(`${CRLF}--${boundary}`)
  if (sections.length < 2 || !sections.at(-1)!.startsWith('--')) throw malformed('has no end')

  const form = new FormData()
  for (const section of sections.slice(1, -1)) {
    const headEnd = section.indexOf(CRLF + CRLF)
    const head = Buffer.from(section.slice(0, headEnd), 'latin1').toString()
    const content = Buffer.from(section.slice(headEnd + 4), 'latin1')
    const name = parameterOf(head, 'name')
    if (headEnd === -1 || name === undefined) throw malformed('has a part without a name')
    const fileName = parameterOf(head, 'filename')
    const type = /^content-type:[ \t]*(.*)/im.exec(head)?.[1] ?? 'text/plain'
    form.append(name, fileName === undefined ? content.toString() : toFile(content, fileName, type))
  }
  return form
}

function parameterOf(head: string, parameter: string): string | undefined {
  const disposition = /^content-disposition:.*/im.exec(head)?.[0] ?? ''
  for (const [, key, quoted, bare] of disposition.matchAll(/; *([\w*]+)=(?:"([^"]*)"|([^;]*))/g)) {
    if (key!.toLowerCase() === parameter) return unescapeName(quoted ?? bare!)
  }
  return undefined
}

/** Older jsdom has no way to read a file but `FileReader`, so it borrows Node's. */
function toFile(content: Uint8Array<ArrayBuffer>, name: string, type: string): File {
  const file = new File([content], name, { type })
  const readable = new (nodeBuffer().Blob)([content])
  for (const method of ['arrayBuffer', 'bytes', 'stream', 'text'] as const) {
    if (!(method in file)) Object.defineProperty(file, method, { value: () => readable[method]() })
  }
  return file
}

function malformed(problem: string): TypeError {
  return new TypeError(`Failed to parse body as FormData: it ${problem}.`)
}
