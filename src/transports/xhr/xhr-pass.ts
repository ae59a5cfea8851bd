import type { HeaderEdits } from '../../core/headers.ts'
import { HttpResponse } from '../../core/responses/http-response.ts'
import { setResponseFields } from '../../core/responses/response-fields.ts'
import { markupOf, withoutHeaders, type HeaderList, type XhrCall } from './xhr-call.ts'
import { DONE, OPENED } from './xhr-view.ts'

type NativeMethods = Pick<XMLHttpRequest, 'open' | 'setRequestHeader' | 'abort'>

/** Opens the XHR afresh: it has no other way to change its URL, or to take a header back. */
export function retarget(
  xhr: XMLHttpRequest,
  native: NativeMethods,
  { method, url, setup }: XhrCall,
  edits: HeaderEdits,
): void {
  const { responseType } = xhr
  // Silent before `send()`. React Native needs it before a second `open()`, and forgets the type.
  native.abort.call(xhr)
  Reflect.apply(native.open, xhr, [method, url, ...setup.rest])
  xhr.responseType = responseType
  for (const [name, value] of [...withoutHeaders(setup.headers, [...edits.keys()]), ...edits]) {
    if (value !== null) native.setRequestHeader.call(xhr, name, value)
  }
}

/** Gives `observe` the real response once it is complete, unless the XHR has moved on. */
export function watchResponse(
  xhr: XMLHttpRequest,
  isCurrent: () => boolean,
  observe: (response: Response) => void,
): void {
  xhr.addEventListener('readystatechange', function onChange() {
    if (xhr.readyState >= OPENED && xhr.readyState < DONE) return
    xhr.removeEventListener('readystatechange', onChange)
    if (xhr.readyState === DONE && xhr.status > 0 && isCurrent()) observe(responseOf(xhr))
  })
}

function responseOf(xhr: XMLHttpRequest): Response {
  const { status, statusText, response, responseType, responseURL } = xhr
  const lines = xhr.getAllResponseHeaders().matchAll(/^(.+?): (.*)/gm)
  const headers: HeaderList = Array.from(lines, ([, name, value]) => [name!, value!])
  // An XHR keeps only the parsed form of these two.
  const write = { json: JSON.stringify, document: markupOf }[responseType as string]
  const body = write && response !== null ? write(response) : response
  const copy = new HttpResponse(body, { status, statusText, headers })
  return setResponseFields(copy, { url: responseURL })
}
