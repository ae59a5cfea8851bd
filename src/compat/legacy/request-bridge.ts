import { web } from '../../core/base/platform.ts'
import { CONVERTED, ORIGINAL } from '../../core/base/symbols.ts'
import type { MaybePromise } from '../../core/base/types.ts'
import { MockedRequest } from './mocked-request.ts'
import { contentOf, hasContent, readContent, type RequestContent } from './request-content.ts'

type Convertible = Request & { [CONVERTED]?: MaybePromise<MockedRequest> }

/** Gives a promise only while the body is still being read. */
export function toMockedRequest(request: Convertible, id?: string): MaybePromise<MockedRequest> {
  const remember = (value: MaybePromise<MockedRequest>): MaybePromise<MockedRequest> => {
    Object.defineProperty(request, CONVERTED, { value, configurable: true })
    return value
  }
  const convert = (content: RequestContent): MaybePromise<MockedRequest> =>
    remember(create(request, id, content))
  return (
    request[CONVERTED] ??
    (hasContent(request) ? remember(readContent(request).then(convert)) : convert(contentOf()))
  )
}

function create(request: Request, id: string | undefined, content: RequestContent): MockedRequest {
  return new MockedRequest(new URL(request.url), {
    id,
    method: request.method,
    cache: request.cache,
    credentials: request.credentials,
    destination: request.destination,
    integrity: request.integrity,
    keepalive: request.keepalive,
    mode: request.mode,
    redirect: request.redirect,
    referrer: request.referrer === 'about:client' ? '' : request.referrer,
    referrerPolicy: request.referrerPolicy,
    [ORIGINAL]: { href: request.url, headers: request.headers, content },
  })
}

export async function toStandardRequest(request: MockedRequest): Promise<Request> {
  const { url, method, headers, credentials } = request
  const { href, content } = request[ORIGINAL]
  const isBodiless = /^(GET|HEAD)$/i.test(method)
  // Without a stream the form was never encoded, so there are no bytes to send.
  const isUnencoded = content.form && content.text() === ''
  const body = isBodiless ? null : isUnencoded ? content.form : await content.arrayBuffer()
  // A resolver may have changed the URL, to send the request elsewhere.
  const isEdited = url.href !== new URL(href).href
  return new web.Request(isEdited ? url.href : href, { method, headers, credentials, body })
}
