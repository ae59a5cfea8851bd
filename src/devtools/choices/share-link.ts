// The choices ride at the end of the fragment: no server sees them, and a hash route stays whole.
import { readChoices, writeChoices } from '../../steering/choices-format.ts'
import type { Choices } from '../../steering/choices.ts'

const MARK = 'standin='
const PAYLOAD = /[#&]standin=([^#&]*)$/
const LONGEST_PAYLOAD = 200_000

export function linkTo(choices: Choices, pageUrl: string): string {
  const json = writeChoices(choices)
  // The JSON API takes a few routes that a link may not carry. The sender should hear of that, not the reader.
  readChoices(json)
  const bytes = new TextEncoder().encode(json)
  const base64 = btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(''))
  const payload = base64.replaceAll('+', '-').replaceAll('/', '_').replaceAll('=', '')
  if (payload.length > LONGEST_PAYLOAD) {
    throw new Error('These choices are too large for a link. Shorten or remove an edited body.')
  }
  return `${pageUrl}${pageUrl.includes('#') ? '&' : '#'}${MARK}${payload}`
}

/** Takes a link's choices out of the address bar, so that the app and a reload do not see them. */
export function takePayload(): string | undefined {
  const payload = PAYLOAD.exec(location.hash)?.[1]
  if (payload !== undefined) {
    history.replaceState(history.state, '', location.href.replace(PAYLOAD, ''))
  }
  return payload
}

export function readPayload(payload: string): Choices {
  if (payload.length > LONGEST_PAYLOAD) throw new Error('It is too long. Ask for a new one.')
  let json: string
  try {
    const binary = atob(payload.replaceAll('-', '+').replaceAll('_', '/'))
    const bytes = Uint8Array.from(binary, (letter) => letter.charCodeAt(0))
    json = new TextDecoder('utf-8', { fatal: true }).decode(bytes)
    JSON.parse(json)
  } catch {
    throw new Error('It was cut short or changed on its way. Ask for it again.')
  }
  return readChoices(json)
}
