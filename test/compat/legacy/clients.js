import http from 'node:http'
import { buffer } from 'node:stream/consumers'

/** `node:http` behind the signature of `fetch`. It keeps to what msw 1's messages have. */
async function nodeHttp(url, { method, headers, body } = {}) {
  const message = await new Promise((resolve, reject) => {
    http.request(url, { method, headers }, resolve).on('error', reject).end(body)
  })
  const { statusCode: status, statusMessage: statusText } = message
  return new Response(await buffer(message), { status, statusText, headers: message.headers })
}

export const clients = { fetch: (url, init) => fetch(url, init), 'node:http': nodeHttp }
