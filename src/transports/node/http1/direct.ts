import type { ClientRequest, IncomingMessage } from 'node:http'
import type { Caller } from '../caller.ts'
import { createUploadCopy, DirectRequest } from '../direct-request.ts'
import { ParsedRequest } from '../parsed-request.ts'
import { toLines } from '../raw-headers.ts'
import { wrapMethod } from '../wrap-method.ts'
import { requestUrl } from './exchange.ts'
import { announcedLength, readHead } from './request-head.ts'
import type { RequestOutput } from './request-output.ts'

/** Shows the mocks a request that is already going to the real server, as the client writes it. */
export function watchOutput(
  request: ClientRequest,
  output: RequestOutput,
  origin: string,
  caller: Caller,
): void {
  const upload = createUploadCopy()
  request.once('close', upload.fail)
  output.follow({
    ...upload,
    head(text): void {
      const { target, lines } = readHead(text)
      const url = requestUrl(target, origin)
      const body = announcedLength(lines) === 0 ? undefined : upload.body
      const verdict = caller.ask(new ParsedRequest({ method: request.method, url, lines, body }))
      watchResponse(request, url, new DirectRequest(verdict, (error) => request.destroy(error)))
    },
  })
}

/**
 * A listener for `response` would stop Node from discarding a response that nobody wants, and a
 * listener for `data` would start the flow. So the methods that deliver them are wrapped instead.
 */
export function watchResponse(request: ClientRequest, url: string, watcher: DirectRequest): void {
  let hasResponse = false
  wrapMethod(request, 'emit', (emit, name: string, ...args: unknown[]) => {
    if (name === 'response') {
      hasResponse = true
      watchBody(args[0] as IncomingMessage, url, watcher)
    } else if (name === 'close' && !hasResponse) watcher.fail()
    return emit(name, ...args)
  })
}

function watchBody(
  response: IncomingMessage & { _dumped?: boolean },
  url: string,
  watcher: DirectRequest,
): void {
  const { statusCode: status = 0, statusMessage: statusText, rawHeaders } = response
  watcher.head({ url, status, statusText, lines: toLines(rawHeaders) })
  response.once('close', () => watcher.fail())
  wrapMethod(response, 'push', (push, chunk: Buffer | null, ...rest: unknown[]) => {
    if (chunk) watcher.write(chunk)
    // Node skips the chunks of a response that is discarded.
    else if (response.complete && !response._dumped) watcher.end()
    return push(chunk, ...rest)
  })
}
