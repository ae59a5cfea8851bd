import { once } from 'node:events'
import http from 'node:http'
import { text } from 'node:stream/consumers'

/** The body of the response. It uses `node:http`, because Node's `fetch` does not run under Wine. */
export async function get(url) {
  const [response] = await once(http.get(url, { agent: false }), 'response')
  return text(response)
}
