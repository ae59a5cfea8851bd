import { HttpResponse } from './http-response.ts'
import { withBody } from './response-copy.ts'
import { setResponseFields } from './response-fields.ts'
import { sourceOf } from './response-source.ts'

/**
 * A response whose headers middleware may change. A fetched response has immutable headers, and a
 * response that a resolver returns for every request must not collect the changes.
 */
export function editableCopy(response: Response): Response {
  const source = sourceOf(response)
  if (response.type === 'error') return source ? response : editableError()
  if (source?.body !== undefined) return withBody(response, source.body)
  // React Native's responses have no stream to hand over, and no guard on their headers.
  return response.body === undefined ? response : withBody(response, response.body)
}

/** As `Response.error()`, but setting a header on it does not throw. */
export function editableError(): Response {
  const response = new HttpResponse(null, { type: 'error' })
  return setResponseFields(response, { status: 0, ok: false })
}
