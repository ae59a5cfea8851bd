import type { Verdict } from '../../../core/network.ts'
import { sourceOf } from '../../../core/responses/response-source.ts'
import { builtin } from '../builtins.ts'
import type { MemorySocket } from '../memory-socket.ts'
import { isStream, toMessage } from '../mocked-message.ts'
import { ParsedRequest } from '../parsed-request.ts'
import { serialiseHead, type HeaderLines } from '../raw-headers.ts'
import { mirror } from '../socket-disguise.ts'
import { requestUrl, type Call } from './exchange.ts'

const PLAIN_GET = /^GET (\/[!-~]*) HTTP\/1\.1\r\n((?:[\w-]+: [ -~]*\r\n)*)\r\n$/
const NEEDS_PARSER =
  /^(content-length|transfer-encoding|expect|upgrade):|^connection: (?!keep-alive\r)/im

/**
 * Answers the commonest exchange, a plain GET and a whole body, without Node's server, which is the
 * largest cost that can be spared. Anything else goes to `toParser`, with the verdict if it has
 * been reached, so that the handlers are asked only once.
 */
export async function tryShortcut(
  client: MemorySocket,
  call: Call,
  bytes: Buffer,
  toParser: (call: Call) => void,
): Promise<boolean> {
  const request = readPlainGet(bytes, call.origin)
  if (!request) {
    toParser(call)
    return false
  }

  const abort = (): void => request.abort()
  client.on('close', abort)
  const verdict = await call.ask(request)
  client.off('close', abort)
  const wire = toWire(verdict)
  if (!wire) {
    toParser({ ...call, decided: { request, verdict } })
    return false
  }
  mirror(client, undefined)
  if (client.peer.writable) client.peer.write(wire)
  return true
}

function readPlainGet(bytes: Buffer, origin: string): ParsedRequest | undefined {
  const [, target, fields] = PLAIN_GET.exec(bytes.toString('latin1')) ?? []
  if (fields === undefined || NEEDS_PARSER.test(fields)) return undefined
  const lines: HeaderLines = []
  for (let at = 0; at < fields.length;) {
    const colon = fields.indexOf(':', at)
    const end = fields.indexOf('\r', colon)
    lines.push([fields.slice(at, colon), fields.slice(colon + 1, end).trim()])
    at = end + 2
  }
  try {
    return new ParsedRequest({
      method: 'GET',
      url: requestUrl(target!, origin),
      lines,
      body: undefined,
    })
  } catch {
    // Not a URL, which the usual path reports.
    return undefined
  }
}

function toWire(verdict: Verdict): Uint8Array | undefined {
  if (verdict.type !== 'respond' || verdict.fault) return undefined
  const { response } = verdict
  const { status } = response
  const source = sourceOf(response)
  const isPlain = status >= 200 && status <= 599 && source?.body !== undefined && !source.trailers
  if (!isPlain) return undefined
  const { lines, body } = toMessage(response, 'GET')
  if (body === null || isStream(body) || lines.some(([name]) => name === 'connection'))
    return undefined

  const { Buffer } = builtin('buffer')
  const head = Buffer.from(
    serialiseHead(`HTTP/1.1 ${status} ${response.statusText}`, lines),
    'latin1',
  )
  return Buffer.concat([head, typeof body === 'string' ? Buffer.from(body) : body])
}
