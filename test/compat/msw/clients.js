import http from 'node:http'
import https from 'node:https'
import { Readable } from 'node:stream'

/** `node:http` behind the signature of `fetch`. It follows no redirects. */
function nodeHttp(url, { method = 'GET', headers, body } = {}) {
  return new Promise((resolve, reject) => {
    const request = (url.startsWith('https:') ? https : http).request(url, { method, headers })
    request.on('error', reject).on('response', (message) => {
      const { statusCode: status, statusMessage: statusText, headersDistinct } = message
      const pairs = Object.entries(headersDistinct).flatMap(([name, values]) =>
        values.map((value) => [name, value]),
      )
      const hasBody = ![204, 205, 304].includes(status)
      if (!hasBody) message.resume()
      const content = hasBody ? Readable.toWeb(message) : null
      resolve(new Response(content, { status, statusText, headers: pairs }))
    })
    request.end(body)
  })
}

export const clients = {
  fetch: (url, init) => fetch(url, { redirect: 'manual', ...init }),
  'node:http': nodeHttp,
}
