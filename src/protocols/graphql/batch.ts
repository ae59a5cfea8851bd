import { messageOf } from '../../core/base/errors.ts'
import { isRecord, tryParse } from '../../core/base/json.ts'
import { web } from '../../core/base/platform.ts'
import type { Exchange } from '../../core/exchange/exchange.ts'
import { fault } from '../../core/exchange/fault.ts'
import type { IncomingRequest } from '../../core/exchange/incoming-request.ts'
import { bypass } from '../../core/http/bypass.ts'
import { applyHeaderEdits, setCookiesOf, type HeaderEdits } from '../../core/http/headers.ts'
import { HttpResponse } from '../../core/http/http-response.ts'
import { setPayload, type Batch } from './payload.ts'

interface PartAnswer {
  readonly result: unknown
  readonly headers?: Headers
}

/** They describe one body, and do not hold for another. */
const BODY_HEADER = /^(content-(length|type|encoding)|transfer-encoding|etag)$/

/**
 * Sends each operation through the mocks as a request of its own, so that it fares as it would
 * have unbatched: the same handlers, the same events and the same `onUnhandledRequest`.
 */
export async function answerBatch(exchange: Exchange, batch: Batch): Promise<Response> {
  const answers = await Promise.all(
    batch.parts.map((part, position) => {
      const incoming = withBody(exchange, batch.bodyOf(position))
      setPayload(incoming, part)
      return answerPart(exchange, incoming)
    }),
  )
  if (!answers.every((answer) => 'result' in answer)) {
    return answers.find((answer) => 'networkError' in answer)!.networkError
  }
  const results = answers.map(({ result }) => result)
  return HttpResponse.json(results, { headers: mergeHeaders(answers) })
}

/** A network error fails the whole batch, since no single entry of the array can express it. */
async function answerPart(
  exchange: Exchange,
  incoming: IncomingRequest,
): Promise<PartAnswer | { networkError: Response }> {
  const verdict = await exchange.network(incoming)
  if (verdict.type !== 'pass' && verdict.fault) return { networkError: fault(verdict.fault) }
  if (verdict.type === 'fail') {
    const { error } = verdict
    return error ? { result: failure(error.message) } : { networkError: HttpResponse.error() }
  }
  try {
    const response =
      verdict.type === 'pass' ? await forward(incoming, verdict.headerEdits) : verdict.response
    return { result: await resultOf(response), headers: response.headers }
  } catch (error) {
    return { result: failure(messageOf(error)) }
  }
}

function forward(incoming: IncomingRequest, edits: HeaderEdits): Promise<Response> {
  const request = incoming.createRequest()
  applyHeaderEdits(request.headers, edits)
  return web.fetch(bypass(request))
}

/** A response as one GraphQL result. */
export async function resultOf(response: Response): Promise<object> {
  const text = await response.text()
  const body = tryParse(text)
  if (isRecord(body) && (response.ok || 'errors' in body || 'data' in body)) return body
  const { status } = response
  const detail = isRecord(body) && typeof body.message === 'string' ? body.message : text
  return failure(detail || `The operation got status ${status} and no body.`, { status })
}

function failure(message: string, extensions?: object): object {
  return { errors: [{ message, extensions }] }
}

function withBody({ incoming, headerEdits }: Exchange, body: string | FormData): IncomingRequest {
  const { headers: sent, credentials, signal } = incoming.createRequest()
  const headers = new web.Headers(sent)
  applyHeaderEdits(headers, headerEdits)
  headers.delete('content-length')
  // A new form has a new boundary.
  if (typeof body !== 'string') headers.delete('content-type')
  const { method, url } = incoming
  return {
    method,
    url,
    credentials: incoming.credentials,
    header: (name) => headers.get(name),
    createRequest: () => new web.Request(url, { method, headers, body, credentials, signal }),
  }
}

/** Every cookie is kept. Of any other header, the last operation's value wins. */
function mergeHeaders(answers: readonly PartAnswer[]): Array<[string, string]> {
  const all = answers.flatMap(({ headers }) => headers ?? [])
  const single = new Map(all.flatMap((headers) => [...headers]))
  return [
    ...[...single].filter(([name]) => name !== 'set-cookie' && !BODY_HEADER.test(name)),
    ...all.flatMap(setCookiesOf).map((cookie): [string, string] => ['set-cookie', cookie]),
  ]
}
