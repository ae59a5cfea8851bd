import type { HeaderLines } from '../raw-headers.ts'

/** A request's head, as a client has written it. */
export interface RequestHead {
  readonly target: string
  readonly lines: HeaderLines
}

/** Needs no parser, because the client has checked the text and always writes it in one way. */
export function readHead(text: string): RequestHead {
  const lines: HeaderLines = []
  let start = text.indexOf('\r\n') + 2
  const target = text.slice(text.indexOf(' ') + 1, text.lastIndexOf(' ', start - 2))
  for (let end; (end = text.indexOf('\r\n', start)) > start; start = end + 2) {
    const colon = text.indexOf(':', start + 1)
    lines.push([text.slice(start, colon), text.slice(colon + 1, end).trim()])
  }
  return { target, lines }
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
