import { isStream } from '../../../core/http/body.ts'
import { builtin } from '../builtins.ts'
import { reportBrokenResponse, toMessage, writeBody } from '../mocked-message.ts'
import type { ParsedRequest } from '../parsed-request.ts'
import { breakOff, type Http1Exchange } from './exchange.ts'
import { flushHead } from './relay.ts'

/** Writes a response out. */
export async function respond(
  { call, outgoing }: Http1Exchange,
  request: ParsedRequest,
  response: Response,
): Promise<void> {
  const { lines, body, trailers } = toMessage(response, request.method)
  outgoing.writeHead(response.status, response.statusText, call.editHead?.(lines) ?? lines)
  // As bytes: Node writes the head together with a string, and then in that string's encoding.
  const bytes = typeof body === 'string' ? builtin('buffer').Buffer.from(body) : body
  if (!trailers && !isStream(bytes)) return void outgoing.end(bytes ?? undefined)

  flushHead(outgoing)
  try {
    if (!(await writeBody(body, outgoing))) return
    if (trailers) outgoing.addTrailers(await trailers())
    outgoing.end()
  } catch (error) {
    reportBrokenResponse(request, error)
    breakOff(outgoing)
  }
}
