// Node's lower-level clients in the shape of `fetch`, for the contract suite.
import { once } from 'node:events'
import http from 'node:http'
import http2 from 'node:http2'
import https from 'node:https'
import { Readable } from 'node:stream'

/** Builds a `fetch` from a function that sends `{ url, method, headers, body, signal }`. */
export function asFetch(send) {
  return async (url, init = {}) => {
    const request = new Request(url, { ...init, signal: undefined })
    const body =
      init.body instanceof ReadableStream
        ? Readable.fromWeb(request.body)
        : request.body && Buffer.from(await request.arrayBuffer())
    const { method } = request
    const headers = Object.fromEntries(request.headers)
    const reply = await send({ url: request.url, method, headers, body, signal: init.signal })

    const lines = Object.entries(reply.headers)
      .filter(([name]) => !name.startsWith(':'))
      .flatMap(([name, value]) => [value].flat().map((each) => [name, each]))
    const isEmpty = [204, 304].includes(reply.status)
    if (isEmpty) reply.body.resume?.()
    const content = reply.body.pipe ? ReadableStream.from(reply.body) : reply.body
    const response = new Response(isEmpty ? null : content, { ...reply, headers: lines })
    return Object.defineProperty(response, 'url', { value: reply.url ?? request.url })
  }
}

function finish(request, body) {
  if (body?.pipe) body.pipe(request)
  else request.end(body ?? undefined)
}

export function nodeHttpClient(options) {
  return asFetch(async ({ url, body, headers, ...rest }) => {
    if (Buffer.isBuffer(body)) headers['content-length'] = body.length
    const request = (url.startsWith('https') ? https : http).request(url, {
      ...options,
      ...rest,
      headers,
    })
    finish(request, body)
    const [response] = await once(request, 'response')
    request.on('error', () => {})
    const { statusCode: status, statusMessage: statusText } = response
    return { status, statusText, headers: response.headers, body: response }
  })
}

/** Keeps one session per origin, until `close`. */
export function http2Client(options) {
  const sessions = new Map()
  const client = asFetch(async ({ url, method, headers, body, signal }) => {
    const { origin, pathname, search } = new URL(url)
    if (!sessions.has(origin) || sessions.get(origin).closed || sessions.get(origin).destroyed) {
      sessions.set(
        origin,
        http2.connect(origin, options).on('error', () => {}),
      )
    }
    const head = { ...headers, ':method': method, ':path': pathname + search }
    const stream = sessions.get(origin).request(head, { signal, endStream: !body })
    if (body) finish(stream, body)
    const response = await new Promise((resolve, reject) => {
      stream.on('response', resolve).on('error', reject)
      stream.on('close', () => reject(new Error('The stream closed without a response.')))
    })
    return { status: response[':status'], headers: response, body: stream }
  })
  client.close = () => sessions.forEach((session) => session.destroy())
  return client
}
