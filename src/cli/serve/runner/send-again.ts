import { once } from 'node:events'
import { request as startRequest, type IncomingMessage } from 'node:http'
import { isEndless } from '../../../steering/repeated-answer.ts'

/** These describe how the first client sent its body. */
const OF_THE_TRANSFER = /^(connection|content-length|expect|transfer-encoding)$/

/** Sends a request to this server's own port, so that it is matched, proxied and logged as before. */
export async function sendToPort(local: string, request: Request): Promise<number> {
  const { pathname, search } = new URL(request.url)
  const body = Buffer.from(await request.arrayBuffer())
  const headers = Object.fromEntries(
    [...request.headers].filter(([it]) => !OF_THE_TRANSFER.test(it)),
  )
  if (body.length > 0) headers['content-length'] = String(body.length)
  // Not `fetch`, which would replace the `Host` that may have chosen among several origins.
  const options = { method: request.method, path: pathname + search, headers, agent: false }
  const sent = startRequest(local, options).end(body)
  const [response] = (await once(sent, 'response')) as [IncomingMessage]
  sent.on('error', () => {})
  if (isEndless(response.headers['content-type'])) response.destroy()
  else response.on('error', () => {}).resume()
  return response.statusCode!
}
