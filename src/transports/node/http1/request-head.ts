import type { HeaderLines } from '../raw-headers.ts'

/** A request's head, as a client has written it. */
export interface RequestHead {
  readonly target: string
  readonly lines: HeaderLines
}

/** Needs no parser, because the client has checked the text and always writes it in one way. */
export function readHead(text: string): RequestHead {
  const [requestLine, ...fields] = text.split('\r\n')
  const lines: HeaderLines = []
  for (const field of fields) {
    const colon = field.indexOf(':', 1)
    if (colon !== -1) lines.push([field.slice(0, colon), field.slice(colon + 1).trim()])
  }
  return { target: requestLine!.split(' ')[1] ?? '/', lines }
}

/** The length of the body that the head announces. Undefined where the body is sent in chunks. */
export function announcedLength(lines: HeaderLines): number | undefined {
  let length = 0
  for (const [name, value] of lines) {
    if (/^transfer-encoding$/i.test(name)) return undefined
    if (/^content-length$/i.test(name)) length = Number(value)
  }
  return length
}
