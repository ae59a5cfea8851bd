import type { Verdict } from '../../../core/exchange/network.ts'
import { sourceOf } from '../../../core/http/response-source.ts'
import { builtin } from '../builtins.ts'
import { toMessage } from '../mocked-message.ts'
import { serialiseHead } from '../raw-headers.ts'

/**
 * The bytes of the commonest answer, a whole body of known length. Writing them needs no server,
 * which is the largest cost that can be spared. Undefined for any other verdict.
 */
export function toWire(verdict: Verdict, method: string): Uint8Array | undefined {
  if (verdict.type !== 'respond' || verdict.fault) return undefined
  const { response } = verdict
  const { status } = response
  const source = sourceOf(response)
  const isPlain = status >= 200 && status <= 599 && source?.body !== undefined && !source.trailers
  if (!isPlain || response.headers.has('connection')) return undefined
  const { lines, body } = toMessage(response, method)
  if (body === null) return undefined

  const { Buffer } = builtin('buffer')
  const head = serialiseHead(`HTTP/1.1 ${status} ${response.statusText}`, lines)
  const bytes = typeof body === 'string' ? Buffer.from(body) : (body as Uint8Array)
  return Buffer.concat([Buffer.from(head, 'latin1'), bytes])
}
