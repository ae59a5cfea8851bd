// Requests and responses made from data. As in the journal, a body can be read any number of times.
import { unguardHeaders } from '../../core/http/headers.ts'
import { HttpResponse } from '../../core/http/http-response.ts'

type Lines = Array<[name: string, value: string]>
type OpenBody = () => ReadableStream<Uint8Array>

export function rebuildRequest(
  { method, url, headers }: { method: string; url: string; headers: Lines },
  open: OpenBody,
): Request {
  // The constructor refuses some of the methods that a client in Node can send.
  const request = Object.defineProperty(new Request(url), 'method', { value: method })
  return withContent(request, headers, open)
}

export function rebuildResponse(
  { status, statusText, headers }: { status: number; statusText?: string; headers: Lines },
  open: OpenBody,
): Response {
  return withContent(new HttpResponse(null, { status, statusText }), headers, open)
}

function withContent<Message extends Request | Response>(
  message: Message,
  headers: Lines,
  open: OpenBody,
): Message {
  unguardHeaders(message, headers)
  return Object.defineProperties(message, {
    body: { get: open },
    blob: { value: () => new Response(open()).blob() },
    arrayBuffer: { value: () => new Response(open()).arrayBuffer() },
  })
}
