import { isMultipart } from '../../core/http/parsed-body.ts'
import { fromByteString, textOf, toByteString } from './bytes.ts'
import type { Bytes, FormPart } from './traffic.ts'

/**
 * The parts of a multipart form, or undefined for any other body. `formData()` will not do: it is
 * asynchronous, and refuses the forms that browsers export with their files left out.
 */
export function formPartsOf(body: Bytes, contentType: string): FormPart[] | undefined {
  const boundary = /boundary="?([^";]+)/i.exec(contentType)?.[1]
  if (!isMultipart(contentType) || !boundary) return undefined
  const sections = `\r\n${toByteString(body)}`.split(`\r\n--${boundary}`)
  if (sections.length < 2) return undefined
  const parts = sections.slice(1, -1).map(toPart)
  return parts.every((part) => part !== undefined) ? parts : undefined
}

function toPart(section: string): FormPart | undefined {
  const headEnd = section.indexOf('\r\n\r\n')
  const rawHead = headEnd === -1 ? section : section.slice(0, headEnd)
  const head = textOf(fromByteString(rawHead)) ?? rawHead
  const parameter = (name: string): string | undefined => {
    const match = new RegExp(`;\\s*${name}=(?:"([^"]*)"|([^;\\s]*))`, 'i').exec(head)
    return match?.[1] ?? match?.[2]
  }
  const name = parameter('name')
  if (name === undefined) return undefined
  return {
    name,
    fileName: parameter('filename'),
    contentType: /^content-type:\s*(.*)$/im.exec(head)?.[1],
    content: fromByteString(headEnd === -1 ? '' : section.slice(headEnd + 4)),
  }
}
