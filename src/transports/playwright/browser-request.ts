import type { Frame, Request } from '@playwright/test'
import { linesWithoutBridge } from '../bridge/cookie.ts'
import { builtin } from '../node/builtins.ts'
import { ParsedRequest } from '../node/parsed-request.ts'
import type { HeaderLines } from '../node/raw-headers.ts'
import { frameOf, type PageLink } from './page-link.ts'

export interface RequestFields {
  readonly method: string
  readonly url: string
  readonly lines: HeaderLines
  readonly body: Uint8Array | undefined
  readonly destination: string | undefined
  readonly frame: Frame | undefined
  /** False if the page is known to have kept its cookies back. */
  readonly sendsCookies?: boolean
}

const MADE_BY_CODE = new Set(['fetch', 'xhr', 'eventsource', 'ping'])

/** A request that a browser has made. Its body is all there. */
export class BrowserRequest extends ParsedRequest {
  readonly fields: RequestFields
  readonly #abortListeners: Array<() => void> = []

  constructor(fields: RequestFields) {
    const { method, url, lines, body } = fields
    const stream = body?.length ? builtin('stream').Readable.from([body]) : undefined
    super({ method, url, lines: linesWithoutBridge(lines), body: stream })
    this.fields = fields
    this.destination = fields.destination
  }

  override abort(): void {
    super.abort()
    for (const listener of this.#abortListeners.splice(0)) listener()
  }

  onAbort(listener: () => void): void {
    if (this.isAborted) listener()
    else this.#abortListeners.push(listener)
  }
}

/** `isHooked` says whether it goes to a server under `standin/register`. */
export async function fieldsOf(
  request: Request,
  link: PageLink,
  isHooked: boolean,
): Promise<RequestFields> {
  const type = request.resourceType()
  const frame = frameOf(request)
  const headers = await request.allHeaders()
  const lastId = type === 'eventsource' && (await link.call(frame, 'lastEventIdOf', request.url()))
  const isInDoubt = type === 'fetch' && !('cookie' in headers) && isHooked
  const omitsCookies = isInDoubt && (await link.call(frame, 'omitsCookies', request.url()))
  return {
    method: request.method(),
    url: request.url(),
    lines: Object.entries(lastId ? { 'last-event-id': lastId, ...headers } : headers),
    body: request.postDataBuffer() ?? undefined,
    destination: MADE_BY_CODE.has(type) ? undefined : type,
    frame,
    sendsCookies: !omitsCookies,
  }
}
