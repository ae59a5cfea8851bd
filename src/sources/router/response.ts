import { describeValue, StandinError } from '../../core/base/errors.ts'
import { invalidOption } from '../../core/base/option-check.ts'
import { web } from '../../core/base/platform.ts'
import type { Any } from '../../core/base/types.ts'
import { tagOf } from '../../core/http/body.ts'
import { bypass } from '../../core/http/bypass.ts'
import { editableCopy } from '../../core/http/editable-copy.ts'
import { setCookiesOf } from '../../core/http/headers.ts'
import { HttpResponse } from '../../core/http/http-response.ts'
import { passthrough } from '../../core/http/passthrough.ts'
import { takeResponse } from '../../core/http/response-copy.ts'
import { isResponse } from '../../core/http/response-source.ts'
import { statusTextOf } from '../../core/http/status-text.ts'
import { contentTypeOf } from './media-types.ts'
import type { RouterRequest } from './request.ts'

export interface RouterResponse {
  readonly headers: Headers
  status(code: number): RouterResponse
  /** Sets `Content-Type`, from a media type or an extension such as `'json'`. */
  type(type: string): RouterResponse
  json(body?: unknown): void
  /** Sends a string as HTML, bytes, a form, a stream or a `Response` as it is, and all else as JSON. */
  send(body?: unknown): void
  /** Sends a status, with its reason phrase as the body. */
  sendStatus(code: number): void
  /** Sends the status and headers, with this body or none. */
  end(body?: BodyInit | null): void
  /** Answers from the real network: from `target`, or else from where the request was going. */
  forward(target?: string | URL | Request | RouterRequest<unknown>, init?: RequestInit): void
}

const SENT_AS_IT_IS = /^(Blob|File|FormData|URLSearchParams|ReadableStream)$/

/** `deliver` gets the one response that the callbacks send. */
export function createResponse(
  req: RouterRequest,
  deliver: (response: Response | Promise<Response>) => void,
): RouterResponse {
  const headers = new web.Headers()
  let status = 200

  function sendAs(type: string, body: BodyInit | undefined): void {
    if (!headers.has('content-type')) res.type(type)
    res.end(body)
  }

  const res: RouterResponse = {
    headers,
    status(code) {
      if (!Number.isInteger(code) || code < 200 || code > 599) {
        throw invalidOption(
          `A status is a whole number from 200 to 599, but got ${describeValue(code)}.`,
        )
      }
      status = code
      return res
    },
    type(type) {
      headers.set('content-type', contentTypeOf(type))
      return res
    },
    json: (body) => sendAs('json', JSON.stringify(body)),
    send(body) {
      if (isResponse(body)) deliver(withHeaders(body, headers))
      else if (body === undefined || body === null) res.end()
      else if (typeof body === 'string') sendAs('html', body)
      else if (ArrayBuffer.isView(body) || tagOf(body) === 'ArrayBuffer') {
        sendAs('bin', body as BodyInit)
      } else if (SENT_AS_IT_IS.test(tagOf(body))) res.end(body as BodyInit)
      else res.json(body)
    },
    sendStatus: (code) =>
      res
        .status(code)
        .type('text')
        .end(statusTextOf(code) || String(code)),
    end: (body) => deliver(new HttpResponse<Any>(body, { status, headers })),
    forward(target = req, init) {
      const isUnchanged = target === req && !init && [...headers].length === 0
      if (isUnchanged) return deliver(passthrough())
      deliver(fetchReal(req, target, init).then((real) => withHeaders(real, headers)))
    },
  }
  return res
}

/** Adds the headers that middleware has set. The response's own come first. */
function withHeaders(response: Response, headers: Headers): Response {
  const copy = editableCopy(takeResponse(response))
  headers.forEach((value, name) => {
    if (name !== 'set-cookie' && !copy.headers.has(name)) copy.headers.set(name, value)
  })
  for (const cookie of setCookiesOf(headers)) copy.headers.append('set-cookie', cookie)
  return copy
}

async function fetchReal(
  req: RouterRequest,
  target: NonNullable<Parameters<RouterResponse['forward']>[0]>,
  init: RequestInit | undefined,
): Promise<Response> {
  if (typeof target === 'object' && 'method' in target) {
    return fetch(bypass('raw' in target ? target.raw : target, init))
  }
  if (typeof target !== 'string' && tagOf(target) !== 'URL') {
    throw new StandinError(
      'ERR_STANDIN_INVALID_PATH',
      `res.forward() takes a URL, a request or nothing, but got ${describeValue(target)}.`,
    )
  }
  const { method = req.method } = init ?? {}
  const body = /^(GET|HEAD)$/i.test(method) ? undefined : await req.arrayBuffer()
  const headers = new web.Headers(req.headers)
  headers.delete('host')
  const { signal } = req.raw
  return fetch(bypass(new URL(target, req.url), { method, headers, body, signal, ...init }))
}
