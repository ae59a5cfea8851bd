import { pageUrl } from '../base/platform.ts'
import { redactUrl } from '../http/redaction.ts'
import { sourceOf } from '../http/response-source.ts'
import { splitUrl } from '../http/url.ts'

const COLOURS: Record<number, string> = { 2: '#3a9d4a', 3: '#c98a1b' }
const FAILURE_COLOUR = '#e0524a'

/** Prints a mocked request as a collapsed console group. `subject` takes the method's place. */
export async function logRequest(
  handler: object,
  request: Request,
  response: Response,
  subject?: string,
): Promise<void> {
  const url = splitUrl(request.url)
  const isLocal = url.origin === splitUrl(pageUrl() ?? '').origin
  const address = isLocal ? url.href.slice(url.origin.length) : url.href
  const { status, statusText } = response
  const requestBody = await request
    .clone()
    .text()
    .catch(() => undefined)
  const responseBody = sourceOf(response)?.body

  // The URL is an argument, so that a `%c` in it stays text.
  console.groupCollapsed(
    '[standin] %s %s %s (%c%s%c)',
    new Date().toTimeString().slice(0, 8),
    subject ?? request.method,
    redactUrl(address),
    `color:${COLOURS[Math.floor(status / 100)] ?? FAILURE_COLOUR}`,
    `${status} ${statusText}`.trim(),
    'color:inherit',
  )
  console.log('Request', { url: url.href, headers: toRecord(request.headers), body: requestBody })
  console.log('Handler', handler)
  // A stream may never end, so it is shown as it is.
  console.log('Response', {
    status,
    headers: toRecord(response.headers),
    body: responseBody === undefined ? response.body : responseBody,
  })
  console.groupEnd()
}

function toRecord(headers: Headers): Record<string, string> {
  return Object.fromEntries(headers)
}
