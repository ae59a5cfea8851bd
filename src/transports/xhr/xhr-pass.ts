import { HttpResponse } from '../../core/http/http-response.ts'
import { setResponseFields } from '../../core/http/response-fields.ts'
import { markupOf } from './xhr-call.ts'
import type { HeaderList } from './xhr-setup.ts'
import { DONE, OPENED } from './xhr-view.ts'

/** Gives `observe` the real response once it is complete, unless the XHR has moved on. */
export function watchResponse(
  xhr: XMLHttpRequest,
  isCurrent: () => boolean,
  observe: (response?: Response) => void,
): void {
  xhr.addEventListener('readystatechange', function onChange() {
    if (xhr.readyState >= OPENED && xhr.readyState < DONE) return
    xhr.removeEventListener('readystatechange', onChange)
    const hasResponse = xhr.readyState === DONE && xhr.status > 0 && isCurrent()
    observe(hasResponse ? responseOf(xhr) : undefined)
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
