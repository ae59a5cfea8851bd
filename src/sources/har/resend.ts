import { nodeGlobals, web } from '../../core/base/platform.ts'
import { EXCHANGE_CONTEXT } from '../../core/base/symbols.ts'
import { bypass } from '../../core/http/bypass.ts'
import { HttpResponse } from '../../core/http/http-response.ts'
import { joinBytes } from './bytes.ts'
import { bodyOf, headerLinesOf } from './capture.ts'
import { decodeAtOnce } from './decode-at-once.ts'
import { isAboutTransfer, type Bytes } from './traffic.ts'

type Lines = Array<[string, string]>

/** Sends a request past the mocks, and gives the response with its body decoded. */
export async function resend(request: Request): Promise<Response> {
  const { method, url, signal } = request
  // `fetch` sets these itself, and asks only for the encodings that it can undo.
  const headers = headerLinesOf(request.headers).filter(
    ([name]) => !isAboutTransfer(name) && name !== 'host' && name !== 'accept-encoding',
  ) as Lines
  const body = await bodyOf(request)
  const allowsBody = !/^(GET|HEAD)$/.test(method)
  if (!allowsBody && body.length > 0) return sendWithOddBody(request, headers, body)
  // Each hop of a redirect is an entry of its own, so that the client follows it on replay too.
  const init = { method, headers, body: allowsBody ? body : null, redirect: 'manual' } as const
  const fetch = globalThis.fetch ?? web.fetch
  // If nothing has wrapped Node's `fetch`, nothing would take the mark of `bypass()` off again.
  const isBare = Function.prototype.toString.call(fetch).includes('internal/deps/undici')
  // The signal is not in the request: in Node, that stops following one once it is garbage.
  return isBare ? fetch(url, { ...init, signal }) : fetch(bypass(url, init), { signal })
}

/** `fetch` refuses a GET with a body, which clients such as Elasticsearch's send. */
async function sendWithOddBody(request: Request, lines: Lines, body: Bytes): Promise<Response> {
  const { method, url, signal } = request
  const { process } = nodeGlobals()!
  const client = process.getBuiltinModule(url.startsWith('https:') ? 'node:https' : 'node:http')
  // The mark of `bypass()` is taken off again only while Node's requests are intercepted.
  const sent = EXCHANGE_CONTEXT in globalThis ? bypass(url, { headers: lines }).headers : lines
  const headers = { ...Object.fromEntries(sent), 'content-length': body.length }
  const real = await new Promise<import('node:http').IncomingMessage>((resolve, reject) => {
    client.request(url, { method, headers, signal }, resolve).on('error', reject).end(body)
  })
  const raw = joinBytes(await real.toArray())
  return new HttpResponse(decodeAtOnce(raw, real.headers['content-encoding']) ?? raw, {
    status: real.statusCode,
    statusText: real.statusMessage,
    headers: Object.entries(real.headersDistinct).flatMap(([name, values = []]) =>
      values.map((value): [string, string] => [name, value]),
    ),
  })
}
