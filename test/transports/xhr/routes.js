// The contract's back end, and the documents and encodings that only XHR makes sense of.
import { backend } from '../contract/backend.js'

const typed = (type, body) => {
  const bytes = typeof body === 'string' ? new TextEncoder().encode(body) : Uint8Array.from(body)
  const headers = { 'content-type': type, 'content-length': String(bytes.length) }
  return new Response(bytes, { statusText: 'OK', headers })
}

const routes = {
  json: () => typed('application/json', '{"name":"Zoë"}'),
  xml: () => typed('application/atom+xml', '<feed><title>Zoë</title></feed>'),
  'broken-xml': () => typed('application/xml', '<feed><title></feed>'),
  html: () => typed('text/html; charset=utf-8', '<title>Zoë</title>'),
  latin1: () => typed('text/plain; charset=iso-8859-1', [0x5a, 0x6f, 0xeb]),
  utf16: () => typed('text/plain; charset=utf-8', [0xff, 0xfe, 0x5a, 0, 0xeb, 0]),
  headers: (request) =>
    Response.json(
      [...request.headers]
        .filter(([name]) => /^x-/i.test(name))
        .map(([name, value]) => [name.toLowerCase(), value]),
    ),
  swallow: async (request) => typed('text/plain', `${(await request.arrayBuffer()).byteLength}`),
}

export function respond(request) {
  return routes[new URL(request.url).pathname.split('/')[2]]?.(request) ?? backend(request)
}
